// Package ensemble holds the two models of a simulator's output.
//
// The paper's model is one GP with an RBF kernel. The default model is a
// posterior over GPs with the kernel
//
//	k(x, p) = Σ_g s_g Π_{i in term g} (1 − w_i + w_i κ_i(|x_i − p_i|/ℓ_i)),
//
// on warped inputs and a warped output. Which terms an input is in, its
// smoothness κ_i, the warps and the presence of noise are all sampled, so one
// family covers inert inputs, sums of small interactions, products and kinks.
//
// To that are added up to four ridges: a hinge, step, bump, wave or product in a
// few inputs, whose direction and place are sampled too. Runs that tie at the
// least or greatest value are taken as clipped there.
package ensemble

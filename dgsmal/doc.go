// Package dgsmal finds out which inputs of an expensive function matter, from a
// few dozen evaluations.
//
// It fits a Gaussian process to the runs so far, chooses each next run to learn
// most about the function's slopes, and reports derivative-based global
// sensitivity measures (DGSMs) and Sobol indices, each with a 90% interval, and
// a verdict in words. The method follows Belakaria et al., "Active Learning for
// Derivative-Based Global Sensitivity Analysis with Gaussian Processes"
// (NeurIPS 2024), whose own model is the option Model: "paper".
//
// There are three ways in:
//
//   - [Run] calls a Go function; [Learner.Run] takes one with several outputs.
//   - A [Learner] asks for points and is told their outputs, wherever they are computed.
//   - [Analyze] answers from runs that already exist.
//
// On one machine, the same seed gives the same answer.
package dgsmal

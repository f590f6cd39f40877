// Package dgsmal finds out which inputs of an expensive function matter, from a
// few dozen evaluations.
//
// It fits a Gaussian process to the runs so far, chooses each next run to learn
// most, and reports derivative-based global sensitivity measures (DGSMs) and
// Sobol indices, each with a 90% interval, and a verdict in words. The method
// follows Belakaria et al., "Active Learning for Derivative-Based Global
// Sensitivity Analysis with Gaussian Processes" (NeurIPS 2024), whose own
// model is the option Model: "paper".
//
// # Get a model
//
// Declare the [Inputs], and then:
//
//   - for a Go function, call [RunModel];
//   - for runs that already exist, call [AnalyzeModel];
//   - for runs that are made elsewhere, have a [Learner] ask for points, tell it their outputs, and call [Learner.Model].
//
// # Ask it
//
//   - Which inputs matter? Print the [Model], or read its [Model.Result].
//   - What would a run give? [Model.Predict].
//   - Which functions fit the runs? [Model.Draws].
//   - What if an input had another range? [Model.Under].
//   - Will it pass a limit? What do measurements tell of the inputs? [Model.Report], and [Options.Limits] to aim runs.
//   - How does the output change along an input? [Model.Effect].
//
// [Run], [Analyze] and [Learner.Result] are shorthands that return only the Result. To keep
// runs on disk, or to run a program, use package study; to read users' files, package table.
//
// On one machine, the same seed gives the same answer.
package dgsmal

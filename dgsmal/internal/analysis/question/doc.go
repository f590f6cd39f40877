// Package question is the second room: every answer is a number computed from one
// drawn function, and its interval is its spread over the draws.
//
// [Plan.Ask] does that for any [Question]. The DGSMs and Sobol indices need more than a function's
// values at given nodes, and have [Plan.Measure].
package question

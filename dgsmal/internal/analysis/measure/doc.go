// Package measure integrates sensitivity measures under the inputs'
// distributions: DGSMs, Poincaré bounds, Sobol indices and mean effects. Given
// functions drawn from a posterior, it returns the posterior of each measure.
package measure

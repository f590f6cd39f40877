// Package hook lends parts of package dgsmal to the packages that present its answers, without
// making them public. Package dgsmal sets each variable; their arguments are of its types.
package hook

import "example.com/gsa/internal/sheet"

// Tables returns the tables of a dgsmal.Output, a dgsmal.Series, a *dgsmal.Predictions or the runs of a *dgsmal.Model.
var Tables func(of any) []sheet.Table

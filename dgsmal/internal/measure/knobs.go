package measure

var Draws [2][][]float64
var Research bool

package measure

// DGSM holds the three derivative-based global sensitivity measures of one
// output, with one entry per input, in the user's own units.
type DGSM struct {
	Raw []float64 // E[∂f/∂xᵢ]
	Abs []float64 // E|∂f/∂xᵢ|
	Sq  []float64 // E[(∂f/∂xᵢ)²]
}

// NewDGSM returns zero measures for the given number of inputs.
func NewDGSM(inputs int) DGSM {
	return DGSM{Raw: make([]float64, inputs), Abs: make([]float64, inputs), Sq: make([]float64, inputs)}
}

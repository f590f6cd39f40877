package vec

// Matrix is a row-major matrix: element (i, j) is Data[i*Stride+j].
// Copies and views share their memory. The zero value is an empty matrix.
type Matrix struct {
	Rows, Cols, Stride int
	Data               []float64
}

// NewMatrix returns an r × c matrix of zeros whose rows are contiguous.
func NewMatrix(r, c int) Matrix {
	return Matrix{Rows: r, Cols: c, Stride: c, Data: make([]float64, r*c)}
}

// Row returns row i, sharing its memory.
func (m Matrix) Row(i int) []float64 {
	start := i * m.Stride
	return m.Data[start : start+m.Cols : start+m.Cols]
}

// View returns the r × c block whose first element is (i, j), sharing its memory.
// It panics if the block does not lie within m.
func (m Matrix) View(i, j, r, c int) Matrix {
	if i|j|r|c < 0 || i+r > m.Rows || j+c > m.Cols {
		panic(badShape)
	}
	if r == 0 {
		return Matrix{Cols: c, Stride: m.Stride}
	}
	return Matrix{Rows: r, Cols: c, Stride: m.Stride, Data: m.Data[i*m.Stride+j:]}
}

// Resize makes m an r × c matrix with contiguous rows, reusing its memory if that
// is large enough. The elements are then unspecified.
func (m *Matrix) Resize(r, c int) {
	if cap(m.Data) < r*c {
		m.Data = make([]float64, r*c)
	}
	*m = Matrix{Rows: r, Cols: c, Stride: c, Data: m.Data[:r*c]}
}

const badShape = "vec: shapes do not match"

// first checks that every element of a matrix that is not empty lies within Data, as the
// assembly takes on trust, and returns the first.
func (m *Matrix) first() *float64 {
	if m.Stride < 0 || (m.Rows-1)*m.Stride+m.Cols > len(m.Data) {
		panic(badShape)
	}
	return &m.Data[0]
}

// order returns the size of a square matrix.
func (m *Matrix) order() int {
	if m.Cols < m.Rows {
		panic(badShape)
	}
	return m.Rows
}

package study

import "example.com/gsa/dgsmal/study/internal/tell"

// Row is the result of an evaluation that was made outside the study.
type Row struct {
	ID      int       // as given by Ask, or 0
	X       []float64 // may be nil, or NaN in places, if there is an ID
	Y       []float64 // nil or NaN where there is no value; with none the evaluation failed
	Replace bool      // Y corrects what was told of this ID before
	Source  string    // where the row came from, for messages; may be empty
}

// Tell records rows whose Y holds the named outputs, and returns how many of
// them changed the study. With nil names, Y holds the study's outputs in order.
// The name of a series stands for all its steps; if none is named, the steps of all
// may follow the outputs. The series themselves are declared to [Open].
//
// A row that was told before changes nothing, and one that has values for a
// failed evaluation fills them in. Equal rows count once, unless repeats are seen to
// differ: then each is a run. Rows need not have been asked for. If any row
// is refused, none is recorded.
func (s *Study) Tell(outputs []string, rows ...Row) (changed int, err error) {
	told := make([]tell.Row, len(rows))
	for i, row := range rows {
		told[i] = tell.Row(row)
	}
	return tell.Record(s.book, outputs, told, func() error {
		_, err := s.currentLearner() // what it refuses must not reach the journal
		return err
	})
}

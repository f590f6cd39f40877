// Package data holds the results behind the paper's experimental figures:
// summaries of 223 pairs of problem and acquisition, once with the paper's model
// as its text describes it, and once as the authors' released loop runs it.
// It also holds those of the two acquisitions that the paper's conclusion proposes.
//
// They are recomputed, from the root of the repository, by
//
//	go run ./figures/data/recompute
package data

import (
	"embed"
	"io/fs"
	"sync"

	"example.com/gsa/dgsmal/experiment"
	"example.com/gsa/figures/data/internal/store"
)

//go:embed summaries
var files embed.FS

// Source says how the results were made. Its fields are the strings Command,
// Commit, Go (the version and platform) and CPU, the number of Seeds, and the
// names of the Problems.
type Source = store.Source

var (
	corrected   = loader("summaries")
	asPublished = loader("summaries/" + store.AsPublished)
	proposals   = loader("summaries/" + store.Proposals)
)

func loader(folder string) func() (experiment.Results, Source) {
	return sync.OnceValues(func() (experiment.Results, Source) {
		dir, _ := fs.Sub(files, folder) // fails only for a malformed name
		results, source, err := store.Read(dir)
		if err != nil {
			panic("data: the embedded summaries are damaged: " + err.Error())
		}
		return results, source
	})
}

// Results returns the summaries of every pair in [Grids], to six digits.
// Callers share them and must not change them.
func Results() experiment.Results {
	results, _ := corrected()
	return results
}

// Origin returns the command, the commit and the machine that made [Results].
func Origin() Source {
	_, source := corrected()
	return source
}

// AsPublished is [Results] for the model "published", which keeps the output
// scaling of its first five points.
func AsPublished() experiment.Results {
	results, _ := asPublished()
	return results
}

// Proposals returns the summaries of [ProposalGrid]. Their seeds pair with those of [Results].
func Proposals() experiment.Results {
	results, _ := proposals()
	return results
}

// AsPublishedOrigin is [Origin] for [AsPublished].
func AsPublishedOrigin() Source {
	_, source := asPublished()
	return source
}

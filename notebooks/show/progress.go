package show

import (
	"crypto/rand"
	"fmt"
	"html"
	"sync"

	"example.com/gsa/dgsmal"
)

// A Bar is a display of progress that updates in place. A plain program prints
// it once, when it is full. Its methods may be called from any goroutine.
type Bar struct {
	label string
	id    string // random, since GoNB remembers ids from earlier cells

	mutex   sync.Mutex
	percent int // last shown
}

// Progress returns a bar, which appears at its first update.
func Progress(label string) *Bar {
	return &Bar{label: label, id: rand.Text(), percent: -1}
}

// Set says that done of total steps are finished. The bar only moves forward, and
// by at least one percent, so Set is cheap enough for a tight loop.
func (b *Bar) Set(done, total int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	percent := 100
	if done < total {
		percent = 100 * done / max(1, total)
	}
	if percent <= b.percent || percent < 100 && !inKernel() {
		return
	}
	b.percent = percent
	text := fmt.Sprintf("%s: %d of %d", b.label, done, total)
	markup := fmt.Sprintf(`<progress value="%d" max="%d"></progress> %s`, done, total, html.EscapeString(text))
	display{text: text, html: literal(markup), id: b.id}.show()
}

// Update is Set in the form that dgsmal.Options.Progress takes.
func (b *Bar) Update(p dgsmal.Progress) {
	b.Set(p.Evaluations, p.Budget)
}

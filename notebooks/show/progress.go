package show

import (
	"crypto/rand"
	"fmt"
	"html"
	"sync"
	"time"

	"example.com/gsa/dgsmal"
)

// A Bar is a display of progress that updates in place. A plain program prints
// it once, when it is full. Its methods may be called from any goroutine.
type Bar struct {
	label string
	id    string // random, since GoNB remembers ids from earlier cells

	mutex sync.Mutex
	shown time.Time
	full  bool
}

// Progress returns a bar, which appears at its first update.
func Progress(label string) *Bar {
	return &Bar{label: label, id: rand.Text()}
}

// Set says that done of total steps are finished. Updates after the bar is full
// are ignored, and so are those too close together to be seen.
func (b *Bar) Set(done, total int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if b.full {
		return
	}
	b.full = done >= total
	if !b.full && (!inKernel() || time.Since(b.shown) < 100*time.Millisecond) {
		return
	}
	b.shown = time.Now()
	text := fmt.Sprintf("%s: %d of %d", b.label, done, total)
	markup := fmt.Sprintf(`<progress value="%d" max="%d"></progress> %s`, done, total, html.EscapeString(text))
	display{text: text, html: literal(markup), id: b.id}.show()
}

// Update is Set in the form that dgsmal.Options.Progress takes.
func (b *Bar) Update(p dgsmal.Progress) {
	b.Set(p.Evaluations, p.Budget)
}

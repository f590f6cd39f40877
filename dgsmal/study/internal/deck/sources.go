package deck

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"time"

	"example.com/gsa/dgsmal/internal/system/durable"
)

// A source is a file that makes up the model, with its digest as of some size and time.
type source struct {
	size     int64
	modified time.Time
	digest   string
}

// Sources returns a digest of the program, and of each file that the command names, by the word as typed.
// A rebuild that gives the same bytes changes nothing.
func (p *Plan) Sources() map[string]string {
	digests := map[string]string{}
	if digest := p.digestOf(p.program); digest != "" {
		digests[p.Args[0]] = digest
	}
	for i, w := range p.words {
		if _, path := splitFlag(p.Args[i+1]); w.fields == nil && !w.asTyped && p.templateAt(path) == nil && !p.isOwn(path) {
			if digest := p.digestOf(p.Absolute(path)); digest != "" {
				digests[path] = digest
			}
		}
	}
	return digests
}

// digestOf is empty unless the path is that of a file. One that is too large to read each time goes by its size.
func (p *Plan) digestOf(path string) string {
	const largest = 1 << 30
	info, err := durable.FreshStat(path)
	if err != nil {
		return ""
	}
	if known := p.sources[path]; known.size == info.Size() && known.modified.Equal(info.ModTime()) {
		return known.digest
	}
	digest := sha256.New()
	fmt.Fprint(digest, info.Size())
	if file, err := os.Open(path); err == nil {
		defer file.Close()
		if info.Size() <= largest {
			_, _ = io.Copy(digest, file) // at worst, it seems to have changed
		}
	}
	p.sources[path] = source{info.Size(), info.ModTime(), fmt.Sprintf("%x", digest.Sum(nil))}
	return p.sources[path].digest
}

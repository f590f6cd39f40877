package analysis

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"example.com/gsa/dgsmal/internal/analysis/judge"
	"example.com/gsa/dgsmal/internal/analysis/model"
)

// cacheMark begins a cache. Its number goes up with every change to the method, so that older fits are not used.
const cacheMark = cacheKind + "9\n"

const cacheKind = "dgsmal fit "

// A Cache is a file that keeps an analysis' answers and fits. The zero value keeps nothing.
type Cache struct {
	Path string
	// Settings describes all that the fits depend on, but for the runs.
	Settings string
	// Asked describes what else the answers depend on. If only that has changed, the fits still serve.
	Asked string
}

// cached is one subject in a cache.
type cached struct {
	Asked  string
	Answer *Answer
	Fits   []json.RawMessage // of each component
	Checks []*judge.Check
}

func (c Cache) serves(a *Analysis) bool {
	_, restores := a.Policy.Family.(model.Restorer)
	return c.Path != "" && restores
}

// head is the mark, and a digest of all that the fits depend on.
func (c Cache) head(a *Analysis) []byte {
	digest := sha256.New()
	fmt.Fprint(digest, c.Settings)
	for _, r := range a.Runs {
		for _, values := range [][]float64{r.X, {float64(len(r.Y))}, r.Y} {
			_ = binary.Write(digest, binary.LittleEndian, values) // a hash cannot fail
		}
	}
	return digest.Sum([]byte(cacheMark))
}

// Read reports whether the cache holds these runs' answers, and then takes them. Any fault just means that it does not.
func (c Cache) Read(a *Analysis) bool {
	if !c.serves(a) {
		return false
	}
	content, _ := os.ReadFile(c.Path)
	content, current := bytes.CutPrefix(content, c.head(a))
	var stored []cached
	if !current || len(content) < sha256.Size || sha256.Sum256(content[sha256.Size:]) != [sha256.Size]byte(content) ||
		json.Unmarshal(content[sha256.Size:], &stored) != nil || len(stored) != len(a.Subjects) {
		return false
	}
	for k, s := range a.Subjects {
		if len(stored[k].Checks) != len(s.Components) || s.Varies() && len(stored[k].Fits) != len(s.Components) {
			return false
		}
		for j, fit := range stored[k].Fits {
			if s.Components[j].Restore(fit) != nil {
				return false
			}
		}
		if s.checks = stored[k].Checks; stored[k].Asked == c.Asked {
			s.answer = stored[k].Answer
		}
	}
	return !slices.ContainsFunc(stored, func(s cached) bool { return s.Asked != c.Asked })
}

// Write keeps an analysis whose subjects have all been answered.
func (c Cache) Write(ctx context.Context, a *Analysis) error {
	if !c.serves(a) {
		return nil
	}
	if old, err := os.ReadFile(c.Path); err == nil && !mayBeCache(old) {
		return fmt.Errorf("%s is some other file, and is left alone", c.Path)
	}
	body, err := c.marshal(ctx, a)
	if err != nil {
		return err
	}
	file, err := os.CreateTemp(filepath.Dir(c.Path), filepath.Base(c.Path)+".*")
	if err != nil {
		return err
	}
	sum := sha256.Sum256(body)
	_, err = file.Write(slices.Concat(c.head(a), sum[:], body))
	if err = errors.Join(err, file.Chmod(0o644), file.Close()); err == nil {
		err = os.Rename(file.Name(), c.Path)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error says more
	}
	return err
}

// mayBeCache also takes what a crash leaves of one: its first bytes, or zeros where blocks were never written.
func mayBeCache(content []byte) bool {
	const block = 512
	start := string(bytes.TrimRight(content[:min(len(content), block)], "\x00"))
	return strings.HasPrefix(start, cacheKind) || strings.HasPrefix(cacheKind, start)
}

func (c Cache) marshal(ctx context.Context, a *Analysis) ([]byte, error) {
	stored := make([]cached, len(a.Subjects))
	for k, s := range a.Subjects {
		stored[k] = cached{Asked: c.Asked, Answer: s.answer, Checks: s.checks}
		for _, component := range s.Components {
			if !component.Varies() {
				continue
			}
			fit, err := component.Fit(ctx, model.Thorough)
			if err != nil {
				return nil, err
			}
			text, err := json.Marshal(fit)
			if err != nil {
				return nil, err
			}
			stored[k].Fits = append(stored[k].Fits, text)
		}
	}
	return json.Marshal(stored)
}

package dgsmal

import (
	"bytes"
	"crypto/sha256"
	"encoding/binary"
	"encoding/gob"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"example.com/gsa/dgsmal/internal/analysis/surrogate"
)

// cacheMark begins a cache. Its number goes up with every change to the method, so that older fits are not used.
const cacheMark = "dgsmal fit 5\n"

// cached is one subject in the cache. The answer is JSON, which keeps nil and 0 apart.
type cached struct {
	Answer []byte
	Fits   [][]float64
	Checks []Fit
}

// cacheKey digests all that the answer depends on.
func (l *Learner) cacheKey() []byte {
	digest, o := sha256.New(), l.opts
	fmt.Fprintf(digest, "%#v %#v %q %d %d %q %v %v", l.space.inputs, o.Correlations, o.Model, l.protocol.Initial, o.Seed, o.Outputs, o.Series, o.Noise)
	for _, r := range l.runs {
		for _, values := range [][]float64{r.x, {float64(len(r.y))}, r.y} {
			_ = binary.Write(digest, binary.LittleEndian, values) // a hash cannot fail
		}
	}
	return digest.Sum([]byte(cacheMark))
}

// readCache reports whether the cache holds these runs' answers, and then takes them. Any fault just means that it does not.
func (l *Learner) readCache() bool {
	if l.opts.Cache == "" {
		return false
	}
	content, _ := os.ReadFile(l.opts.Cache)
	content, current := bytes.CutPrefix(content, l.cacheKey())
	var stored []cached
	if !current || len(content) < sha256.Size || sha256.Sum256(content[sha256.Size:]) != [sha256.Size]byte(content) ||
		gob.NewDecoder(bytes.NewReader(content[sha256.Size:])).Decode(&stored) != nil || len(stored) != len(l.subjects()) {
		return false
	}
	for k, s := range l.subjects() {
		var a answer
		if json.Unmarshal(stored[k].Answer, &a) != nil || s.varies() && len(stored[k].Fits) != len(s.models) {
			return false
		}
		for c, numbers := range stored[k].Fits {
			fit, err := surrogate.Restore(numbers, s.models[c].data)
			if err != nil {
				return false
			}
			s.models[c].fit, s.models[c].checked = fit, &stored[k].Checks[c]
		}
		s.answer = &a
	}
	return true
}

func (l *Learner) writeCache() error {
	if l.opts.Cache == "" {
		return nil
	}
	if old, err := os.ReadFile(l.opts.Cache); err == nil && len(old) > 0 && !bytes.HasPrefix(old, []byte("dgsmal fit ")) {
		return fmt.Errorf("%s is some other file, and is left alone", l.opts.Cache)
	}
	stored := make([]cached, len(l.subjects()))
	for k, s := range l.subjects() {
		var err error
		if stored[k].Answer, err = json.Marshal(s.answer); err != nil {
			return err
		}
		for _, m := range s.models {
			if m.varies() {
				stored[k].Fits, stored[k].Checks = append(stored[k].Fits, m.fit.Numbers()), append(stored[k].Checks, *m.checked)
			}
		}
	}
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(stored); err != nil {
		return err
	}
	sum := sha256.Sum256(body.Bytes())
	file, err := os.CreateTemp(filepath.Dir(l.opts.Cache), filepath.Base(l.opts.Cache)+".*")
	if err != nil {
		return err
	}
	_, err = file.Write(append(append(l.cacheKey(), sum[:]...), body.Bytes()...))
	if err = errors.Join(err, file.Chmod(0o644), file.Close()); err == nil {
		err = os.Rename(file.Name(), l.opts.Cache)
	}
	if err != nil {
		_ = os.Remove(file.Name()) // the first error says more
	}
	return err
}

// clone copies a value through its JSON, so that callers cannot change a kept answer.
func clone[T any](value *T) (twin T) {
	if text, err := json.Marshal(value); err != nil || json.Unmarshal(text, &twin) != nil {
		return *value
	}
	return twin
}

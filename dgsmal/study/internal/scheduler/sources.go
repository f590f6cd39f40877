package scheduler

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal/internal/words"
	"example.com/gsa/dgsmal/study/internal/journal"
)

const sourcesTopic = "sources"

// watchSources warns when the program, or a file that it is given, is not what earlier evaluations had.
// A file that changes during an evaluation may be the simulator's own output, and is left to vet.
func (c *campaign) watchSources(e *journal.Evaluation) error {
	path, known := filepath.Join(c.Plan.Study, journal.StateName, sourcesTopic), map[string]string{}
	kept, _ := os.ReadFile(path) // there is none before the first evaluation
	if json.Unmarshal(kept, &known) != nil || known == nil {
		known = map[string]string{}
	}
	var changed []string
	atStart := keptAttempt(c.task(e)).Sources
	for name, now := range c.Plan.Sources() {
		if name == c.Plan.Args[0] || atStart[name] == now {
			if before := cmp.Or(known[name], atStart[name], now); before != now {
				changed = append(changed, name)
			}
			known[name] = now
		}
	}
	if data, _ := json.Marshal(known); !bytes.Equal(data, kept) {
		_ = os.WriteFile(path, data, 0o666) // a full disk is found elsewhere
	}
	if changed == nil || c.Vouched || !c.HasOutputs() {
		return nil
	}
	slices.Sort(changed)
	text := fmt.Sprintf("%s changed before evaluation %d ended, so the study may mix two models; if the outputs differ, start another --study, "+
		"and if not, vouch for it with --same-model", words.Few(changed, " and "), e.ID)
	c.Warnf("%s", text)
	return c.Note(sourcesTopic, text)
}

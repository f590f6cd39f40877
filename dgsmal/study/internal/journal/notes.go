package journal

import (
	"encoding/json"
	"maps"
	"path/filepath"
	"slices"

	"example.com/gsa/dgsmal/internal/system/durable"
)

// notesName is a file beside the journal, so that older versions go on reading a study that has notes.
const notesName = "notes.json"

func (j *Journal) notesPath() string { return filepath.Join(j.Dir, notesName) }

func (j *Journal) readNotes() (byTopic map[string]string) {
	data, err := durable.ReadFile(j.notesPath())
	if err != nil || json.Unmarshal(data, &byTopic) != nil || byTopic == nil {
		return map[string]string{}
	}
	return byTopic
}

// Notes returns the warnings that go with every answer of the study.
func (j *Journal) Notes() (notes []string) {
	byTopic := j.readNotes()
	for _, topic := range slices.Sorted(maps.Keys(byTopic)) {
		notes = append(notes, byTopic[topic])
	}
	return notes
}

// Note replaces the note on a topic. An empty one removes it.
func (j *Journal) Note(topic, text string) error {
	byTopic := j.readNotes()
	switch {
	case j.lock == nil:
		return j.Stage() // which says why not
	case byTopic[topic] == text:
		return nil
	}
	if byTopic[topic] = text; text == "" {
		delete(byTopic, topic)
	}
	data, _ := json.MarshalIndent(byTopic, "", "  ") // it has nothing that JSON lacks
	return durable.WriteFile(j.notesPath(), append(data, '\n'))
}

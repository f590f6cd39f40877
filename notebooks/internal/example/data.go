package example

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// DataFolder is where an example keeps copies of its notebook's files.
const DataFolder = "testdata"

// Data lists those copies, by their paths in DataFolder.
type Data struct {
	Folder string // that stands for the notebook's
	Files  []string
}

// ReadData reads the list that nb convert has left in an example's folder. It
// returns nil for an example that works on the project's own files.
func ReadData(dir string) (*Data, error) {
	path := filepath.Join(dir, "data.json")
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	var data Data
	if err == nil {
		err = json.Unmarshal(text, &data)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return &data, nil
}

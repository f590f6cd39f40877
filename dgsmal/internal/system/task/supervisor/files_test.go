package supervisor

import (
	"bytes"
	"errors"
	"go/build"
	"os"
	"strings"
	"testing"
	"time"
)

func TestARenameThatIsRefusedForAWhileLosesNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := os.MkdirAll(EndingFile+"/in the way", 0o777); err != nil {
		t.Fatal(err)
	}
	cleared := make(chan error)
	time.AfterFunc(150*time.Millisecond, func() { cleared <- os.RemoveAll(EndingFile) })
	err := errors.Join(record(Exited, 3), <-cleared)
	if text, _ := os.ReadFile(EndingFile); err != nil || !strings.HasPrefix(string(text), "exit 3 ") {
		t.Errorf("recorded %q; %v", text, err)
	}
}

// No test can cut the power, so this one reads what would be built.
func TestOnMacOSEveryFlushIsAFullOne(t *testing.T) {
	mac := build.Default
	mac.GOOS = "darwin"
	pkg, err := mac.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range pkg.GoFiles {
		if source, err := os.ReadFile(name); err != nil || bytes.Contains(source, []byte("syscall.Fsync")) && !bytes.Contains(source, []byte("F_FULLFSYNC")) {
			t.Errorf("%s relies on a plain fsync; %v", name, err)
		}
	}
}

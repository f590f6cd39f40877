package engine

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/gofrs/flock"

	"example.com/gsa/tools/nb/internal/cell"
)

// A buildFolder is the scratch module in which a session's programs are built.
type buildFolder struct {
	dir  string
	lock *flock.Flock // nil for a temporary folder
}

// newBuildFolder takes the first free one of some numbered folders. Go's build
// cache keys a package by its folder, so a fixed name lets a second run of a
// notebook skip the compiler.
func newBuildFolder() (*buildFolder, error) {
	cache, err := os.UserCacheDir()
	root := filepath.Join(cache, "gsa-nb", "build")
	if err == nil {
		err = os.MkdirAll(root, 0o700)
	}
	for slot := 0; err == nil; slot++ {
		dir := filepath.Join(root, strconv.Itoa(slot))
		lock := flock.New(dir + ".lock")
		var free bool
		if free, err = lock.TryLock(); !free {
			continue
		}
		if err = errors.Join(os.RemoveAll(dir), os.Mkdir(dir, 0o700)); err == nil {
			return &buildFolder{dir, lock}, nil
		}
		_ = lock.Unlock()
	}
	dir, err := os.MkdirTemp("", "nb-")
	return &buildFolder{dir: dir}, err
}

func (b *buildFolder) path(name string) string { return filepath.Join(b.dir, name) }

func (b *buildFolder) close() {
	_ = os.RemoveAll(b.dir) // whoever takes the folder next clears it too
	if b.lock != nil {
		_ = b.lock.Unlock()
	}
}

func (s *Session) initModule(ctx context.Context) error {
	_ = os.Remove(s.build.path("go.mod")) // go mod init complains if it is still there
	return s.goTool(ctx, "mod", "init", "notebook.cell")
}

var missingModule = regexp.MustCompile(`cannot find module providing|no required module|replaced but not required|missing go.sum entry`)

// compile builds the program and returns the path of its binary.
func (s *Session) compile(ctx context.Context, p *cell.Program) (string, error) {
	file, other := s.build.path("main.go"), s.build.path("main_test.go")
	args := []string{"build"}
	if p.Cell.Test {
		file, other = other, file
		args = []string{"test", "-c"}
	}
	_ = os.Remove(other) // the compiler complains if it is still there
	imports, err := p.Imports(ctx, s.build.dir)
	if err != nil {
		return "", err
	}
	if err := os.WriteFile(file, []byte(p.Source(imports)), 0o600); err != nil {
		return "", err
	}
	// Leaving out the debugging tables halves the time of the linker, which is
	// most of the time of a cell. Panics keep their line numbers.
	binary := s.build.path("cell.exe")
	args = append(args, "-o", binary, "-mod=readonly", "-buildvcs=false", "-ldflags=-s -w")
	args = append(args, s.goFlags...)
	err = s.goTool(ctx, args...)
	if err != nil && s.autoGet && missingModule.MatchString(err.Error()) && !s.missesOwnPackage(ctx, err) {
		if getErr := s.goTool(ctx, "get", "-t", "."); getErr != nil {
			return "", errors.Join(err, getErr)
		}
		err = s.goTool(ctx, args...)
	}
	return binary, err
}

var buildNoise = regexp.MustCompile(`(?m)^(# notebook\.cell|go: downloading |FAIL\s).*\n?|: import lookup disabled by -mod=readonly`)

// goTool runs the go command in the build folder. Its complaints are the error.
func (s *Session) goTool(ctx context.Context, args ...string) error {
	output, err := s.process(ctx, s.build.dir, "go", args...).CombinedOutput()
	if err == nil {
		return nil
	}
	complaints := strings.TrimSpace(buildNoise.ReplaceAllString(string(output), ""))
	if complaints == "" {
		return fmt.Errorf("go %s: %w", args[0], err)
	}
	return errors.New(s.HidePaths(complaints))
}

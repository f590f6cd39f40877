package study

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"example.com/gsa/dgsmal"
	"example.com/gsa/dgsmal/study/internal/journal"
)

var square = dgsmal.Inputs{dgsmal.Uniform("a", 0, 1), dgsmal.Uniform("b", 0, 1)}

func plane(x []float64) float64 { return 2*x[0] + x[1] }

// quick chooses points without fitting a model.
func quick(budget int) dgsmal.Options {
	return dgsmal.Options{Model: "paper", Acq: "qr", Budget: budget, Init: 2}
}

// The test binary also plays a simulator, and a process that runs a study.
func TestMain(m *testing.M) {
	switch {
	case len(os.Args) > 3 && os.Args[1] == "simulate":
		simulate(os.Args[2], os.Args[3], os.Args[4:])
	case len(os.Args) == 6 && os.Args[1] == "drive":
		if err := drive(bench{os.Args[2]}, os.Args[3], os.Args[4], os.Args[5]); err != nil {
			fmt.Fprintln(os.Stderr, err)
			os.Exit(1)
		}
	default:
		os.Setenv("GORACE", "atexit_sleep_ms=0") // or each child idles for a second
		os.Exit(m.Run())
	}
}

// simulate computes plane in the given manner, and keeps its own account of what
// was paid for in the folder dir.
func simulate(manner, dir string, args []string) {
	b, id := bench{dir}, os.Getenv("DGSMAL_ID")
	var x []float64
	for _, arg := range args {
		v, _ := strconv.ParseFloat(arg, 64)
		x = append(x, v)
	}
	if manner == "stubborn" { // it ends well when told to, with a last iterate
		told := make(chan os.Signal, 1)
		signal.Notify(told, syscall.SIGTERM)
		go func() {
			<-told
			fmt.Println(42)
			os.Exit(0)
		}()
	}
	b.note("started", id)
	b.note("pids", strconv.Itoa(os.Getpid()))
	b.note("supervisors", strconv.Itoa(os.Getppid()))
	fmt.Println("step 1 of 1\n42")
	switch {
	case manner == "stubborn":
		time.Sleep(rand.N(200 * time.Millisecond))
	case manner == "gate":
		for deadline := time.Now().Add(5 * time.Minute); !b.has("open") && time.Now().Before(deadline); {
			time.Sleep(10 * time.Millisecond)
		}
	case manner == "cliff" && x[0] > 0.8, b.has("broken"):
		fmt.Fprintln(os.Stderr, "mesh is inside out")
		os.Exit(3)
	case manner == "nan" && x[0] > 0.5:
		x[0] = math.NaN()
	case manner == "iterates":
		fmt.Print(strings.Repeat("1\n", 1<<16))
	case manner == "chatty":
		megabyte := bytes.Repeat([]byte("residual 1.0e-3\n"), 1<<16)
		for range 50 {
			os.Stdout.Write(megabyte)
		}
	}
	fmt.Println(plane(x))
	b.note("finished", id)
}

func drive(b bench, manner, budget, jobs string) error {
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM)
	defer stop()
	n, _ := strconv.Atoi(budget)
	s, err := Open(ctx, b.study(), square, quick(n))
	if err != nil {
		return err
	}
	defer s.Close()
	sim := b.simulator(manner)
	sim.Jobs, _ = strconv.Atoi(jobs)
	sim.Slurm = b.has("slurm")
	return s.Run(ctx, sim)
}

// A bench is a folder with a study and the simulator's account of it.
type bench struct{ dir string }

func newBench(t *testing.T) bench {
	t.Parallel()
	return bench{t.TempDir()}
}

func (b bench) study() string   { return filepath.Join(b.dir, "study") }
func (b bench) journal() string { return filepath.Join(b.study(), journal.FileName) }

func (b bench) simulator(manner string) Simulator {
	self, _ := os.Executable()
	return Simulator{Command: []string{self, "simulate", manner, b.dir}}
}

// driver starts another process that runs the study.
func (b bench) driver(t *testing.T, manner string, budget, jobs int, adjust ...func(*exec.Cmd)) *exec.Cmd {
	t.Helper()
	self, _ := os.Executable()
	cmd := exec.Command(self, "drive", b.dir, manner, strconv.Itoa(budget), strconv.Itoa(jobs))
	cmd.Stderr = new(strings.Builder)
	for _, f := range adjust {
		f(cmd)
	}
	must(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Process.Kill() })
	return cmd
}

func kill(cmd *exec.Cmd) {
	_ = cmd.Process.Kill()
	_ = cmd.Wait()
}

func (b bench) note(ledger, entry string) {
	f, err := os.OpenFile(filepath.Join(b.dir, ledger), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o666)
	if err == nil {
		fmt.Fprintln(f, entry)
		f.Close()
	}
}

func (b bench) has(ledger string) bool {
	_, err := os.Stat(filepath.Join(b.dir, ledger))
	return err == nil
}

// ledger returns the numbers noted so far, in ascending order.
func (b bench) ledger(name string) (numbers []int) {
	data, _ := os.ReadFile(filepath.Join(b.dir, name))
	for field := range strings.FieldsSeq(string(data)) {
		n, _ := strconv.Atoi(field)
		numbers = append(numbers, n)
	}
	slices.Sort(numbers)
	return numbers
}

func (b bench) awaitEntries(t *testing.T, ledger string, n int) {
	t.Helper()
	await(t, fmt.Sprintf("%d entries in %s", n, ledger), func() bool { return len(b.ledger(ledger)) >= n })
}

func (b bench) open(t *testing.T, opts dgsmal.Options) *Study {
	t.Helper()
	s, err := Open(t.Context(), b.study(), square, opts)
	must(t, err)
	t.Cleanup(func() { s.Close() })
	return s
}

func (b bench) run(t *testing.T, opts dgsmal.Options, sim Simulator) (*Study, error) {
	t.Helper()
	s := b.open(t, opts)
	defer s.Close()
	return s, s.Run(t.Context(), sim)
}

// runWarned is run for a study that must work, and returns what it warned of.
func (b bench) runWarned(t *testing.T, opts dgsmal.Options, sim Simulator) (s *Study, warnings string) {
	t.Helper()
	s = b.open(t, opts)
	defer s.Close()
	s.Warn = func(message string) { warnings += message + "\n" }
	must(t, s.Run(t.Context(), sim))
	return s, warnings
}

// background runs the study in this process, and returns a wait for its end.
func background(ctx context.Context, s *Study, sim Simulator) (wait func() error) {
	done := make(chan error, 1)
	go func() { done <- s.Run(ctx, sim) }()
	return func() error {
		defer s.Close()
		return <-done
	}
}

// checkPaidOnce checks that the study on the disk has n right results, and that
// the simulator finished each of them exactly once.
func (b bench) checkPaidOnce(t *testing.T, n int) {
	t.Helper()
	s, err := Read(b.study())
	must(t, err)
	var ids []int
	for _, e := range s.Evaluations() {
		if ids = append(ids, e.ID); !slices.Equal(e.Y, []float64{plane(e.X)}) {
			t.Errorf("%+v: want y = %v", e, plane(e.X))
		}
	}
	if paid := b.ledger("finished"); len(ids) != n || !slices.Equal(paid, ids) {
		t.Errorf("the study has %v and the simulator finished %v; want 1 to %d once each", ids, paid, n)
	}
}

func await(t *testing.T, what string, done func() bool) {
	t.Helper()
	for deadline := time.Now().Add(2 * time.Minute); !done(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting for %s", what)
		}
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantError(t *testing.T, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("got error %v, want one with %q", err, part)
		}
	}
}

func readFile(t testing.TB, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	return string(data)
}

func writeFile(t testing.TB, path, text string) string {
	t.Helper()
	must(t, os.MkdirAll(filepath.Dir(path), 0o777))
	must(t, os.WriteFile(path, []byte(text), 0o777))
	return path
}

func answer(t *testing.T, s *Study) *dgsmal.Result {
	t.Helper()
	learner, err := s.Learner()
	must(t, err)
	result, err := learner.Result(t.Context())
	must(t, err)
	return result
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

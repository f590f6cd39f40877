package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

func init() { testPrograms["sim"] = standIn }

// standIn is "sim MODEL A B", a simulator. A and B may instead be in a file.
func standIn() {
	model, values := os.Args[1], os.Args[2:]
	if len(values) == 1 {
		deck, _ := os.ReadFile(values[0])
		values = strings.Fields(string(deck))
	}
	a, _ := strconv.ParseFloat(values[0], 64)
	b, _ := strconv.ParseFloat(values[1], 64)
	fmt.Println("solving for", strings.Join(values, " and "))
	switch {
	case model == "crash" || model == "cliff" && a > 0.8:
		fmt.Fprintln(os.Stderr, "mesh is inside out")
		os.Exit(1)
	case model == "mute":
	case model == "product":
		fmt.Println(a * b)
	case model == "constant":
		fmt.Println(71.3)
	case model == "pair":
		fmt.Println(2*a+b, 3*b)
	case model == "named":
		fmt.Printf(`{"lift": %v, "status": "ok", "drag force": %v}`+"\n", 2*a+b, 3*b)
	case model == "curve" && os.Getenv("DGSMAL_ID") == os.Getenv("SHORT_AT"):
		fmt.Printf(`{"peak": %v, "T": [0, %v]}`+"\n", a+b, a)
	case model == "curve":
		fmt.Printf(`{"peak": %v, "T": [0, %v, %v]}`+"\n", a+b, 2*a, b)
	case model == "cooling" || model == "ragged": // a solver that picks its own times
		fmt.Println("t,T")
		for t := 0.0; t < 20.1*a && (model == "cooling" || t <= 10); t += a / 2 {
			fmt.Printf("%f,%f\n", t, 20+(b-20)*math.Exp(-t/a))
		}
	case model == "levels":
		fmt.Println(a + map[string]float64{"cold": 0, "mild": 3, "hot": 1}[values[1]])
	case model == "hang" && os.Getenv("DGSMAL_ID") == os.Getenv("HANG_AT"):
		_ = os.WriteFile("hanging", nil, 0o666)
		time.Sleep(10 * time.Minute)
	default:
		fmt.Println(2*a + b)
	}
}

// studyScripts adds $EXAMPLE, the documentation's examples, and "await FILE".
func studyScripts(t *testing.T, dir string) testscript.Params {
	example, err := filepath.Abs("../../docs/example")
	if err != nil {
		t.Fatal(err)
	}
	cache, err := exec.Command("go", "env", "GOCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	params := scriptParams(dir)
	params.Setup = func(env *testscript.Env) error {
		env.Setenv("EXAMPLE", example)
		env.Setenv("GOCACHE", strings.TrimSpace(string(cache)))
		env.Setenv("GORACE", "atexit_sleep_ms=0") // or each evaluation idles for seconds
		return nil
	}
	params.Cmds["await"] = func(ts *testscript.TestScript, _ bool, args []string) {
		for deadline := time.Now().Add(2 * time.Minute); time.Now().Before(deadline); time.Sleep(10 * time.Millisecond) {
			if _, err := os.Stat(ts.MkAbs(args[0])); err == nil {
				return
			}
		}
		ts.Fatalf("%s never appeared", args[0])
	}
	return params
}

func TestStudyScripts(t *testing.T) { testscript.Run(t, studyScripts(t, "testdata/study")) }

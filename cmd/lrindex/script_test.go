package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// paperText is the example that runs through the paper.
const paperText = "aaababaabaaabaaab"

// TestMain puts a copy of the test binary on the PATH, where it acts as lrindex.
func TestMain(m *testing.M) {
	os.Setenv("GORACE", os.Getenv("GORACE")+" atexit_sleep_ms=0") // or each call lingers for a second
	testscript.Main(m, map[string]func(){"lrindex": main})
}

// TestScripts runs the files in testdata/script. Each starts with s.txt, the
// paper's example string.
func TestScripts(t *testing.T) {
	skipUnderEmulator(t)
	scripts, _ := filepath.Glob("testdata/script/*.txtar")
	if testing.Short() {
		scripts = []string{"testdata/script/build.txtar", "testdata/script/query.txtar"}
	}
	testscript.Run(t, testscript.Params{
		Files: scripts,
		Setup: func(env *testscript.Env) error {
			return os.WriteFile(filepath.Join(env.WorkDir, "s.txt"), []byte(paperText), 0o666)
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": scriptStatus,
			"printf": scriptPrintf,
			"recipe": scriptRecipe(readManual(t)),
		},
	})
}

func skipUnderEmulator(t *testing.T) {
	if os.Getenv("LRINDEX_EMULATOR") != "" {
		t.Skip("an emulated test cannot start a copy of itself")
	}
}

// scriptStatus is "status N COMMAND...": the command must exit with status N.
func scriptStatus(ts *testscript.TestScript, _ bool, args []string) {
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); !ok || strconv.Itoa(exit.ExitCode()) != args[0] {
		ts.Fatalf("got %v, want exit status %s", err, args[0])
	}
}

// scriptPrintf is "printf FILE TEXT": it writes text that has Go's escapes.
func scriptPrintf(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + strings.ReplaceAll(args[1], `"`, `\"`) + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o666))
}

// scriptRecipe makes "recipe HEADING": it runs the first block of shell under
// that heading of the manual.
func scriptRecipe(manual string) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, _ bool, args []string) {
		_, section, _ := strings.Cut(manual, "# "+args[0]+"\n")
		_, block, found := strings.Cut(section, "```sh\n")
		if !found {
			ts.Fatalf("the manual has no recipe %q", args[0])
		}
		block, _, _ = strings.Cut(block, "```")
		ts.Check(ts.Exec("sh", "-ec", block))
	}
}

package main

import (
	"flag"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"
)

var installFromGit = flag.Bool("git-install", false, "test go install from a git URL, which compiles every dependency anew")

const modulePath = "github.com/lrindex/lrindex"

// outsideCheckout returns an empty folder but for s.txt, the paper's example
// string. The go command works there from its module cache alone.
func outsideCheckout(t *testing.T) workspace {
	if testing.Short() {
		t.Skip("runs the go command")
	}
	t.Setenv("GOPROXY", "off")
	t.Setenv("GOSUMDB", "off")
	t.Setenv("GOWORK", "off")
	w := workspace{t: t, dir: t.TempDir()}
	fatalIf(t, os.WriteFile(filepath.Join(w.dir, "s.txt"), []byte("aaababaabaaabaaab"), 0o666))
	return w
}

// tryInstalled builds and queries an index with the lrindex in a folder.
func (w workspace) tryInstalled(bin string) {
	program := filepath.Join(bin, "lrindex")
	w.expect(0, "lrindex "+release+", format version 1", program, "--version")
	w.expect(0, "", program, "build", "-o", "s.lri", "s.txt")
	w.expect(0, "s.txt\t11\t12\t7\t13\t7\ns.txt\t11\t12\t11\t17\t7\n", program, "query", "s.lri", "--all", "11-12")
}

func TestInstalledBinary(t *testing.T) {
	w, bin := outsideCheckout(t), t.TempDir()
	w.expect(0, "", "go", "-C", projectFile(t, "."), "build", "-buildvcs=false", "-o", bin, "./cmd/lrindex")
	w.tryInstalled(bin)
}

func TestGoInstallFromGitURL(t *testing.T) {
	if !*installFromGit || runtime.GOOS == "windows" {
		t.Skip("needs -git-install, and a Unix shell")
	}
	w, clone, bin := outsideCheckout(t), t.TempDir(), t.TempDir()
	cache := strings.TrimSpace(w.expect(0, "", "go", "env", "GOMODCACHE"))
	for name, value := range map[string]string{
		// The steps for a user.
		"GOPRIVATE":          modulePath,
		"GIT_CONFIG_COUNT":   "1",
		"GIT_CONFIG_KEY_0":   "url.file://" + clone + ".insteadOf",
		"GIT_CONFIG_VALUE_0": "https://" + modulePath,
		// What keeps the test off the network, and out of the user's files.
		"GIT_ALLOW_PROTOCOL": "file",
		"GIT_CONFIG_GLOBAL":  os.DevNull,
		"GOPROXY":            "file://" + cache + "/cache/download",
		"GONOPROXY":          modulePath,
		"GOMODCACHE":         t.TempDir(),
		"GOFLAGS":            "-modcacherw",
		"GOBIN":              bin,
	} {
		t.Setenv(name, value)
	}
	const snapshot = `
		cd "$1"; cp -R go.mod go.sum builder cmd index reader storage "$2"
		cd "$2"; git init -q; git add .
		git -c user.name=test -c user.email=test@example.invalid commit -qm snapshot`
	w.expect(0, "", "sh", "-ec", snapshot, "sh", projectFile(t, "."), clone)
	w.expect(0, "", "go", "install", modulePath+"/cmd/lrindex@latest")
	w.tryInstalled(bin)
}

const importer = `package main

import (
	"context"
	"fmt"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/reader"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func main() {
	must(builder.Build(context.Background(), "s.lri", []string{"s.txt"}, builder.Options{}))
	ix := must(reader.Open("s.lri"))
	defer ix.Close()
	for _, hit := range must(must(ix.Record("s.txt")).AllLongest(nil, 10, 12)) {
		fmt.Println(hit.Start, hit.End)
	}
}
`

func TestSeparateModule(t *testing.T) {
	w := outsideCheckout(t)
	fatalIf(t, os.WriteFile(filepath.Join(w.dir, "main.go"), []byte(importer), 0o666))
	w.expect(0, "", "go", "mod", "init", "example.com/importer")
	w.expect(0, "", "go", "mod", "edit", "-require", modulePath+"@v0.0.0", "-replace", modulePath+"="+projectFile(t, "."))
	w.expect(0, "6 13\n10 17\n", "go", "run", "-mod=mod", ".")
}

func TestReaderLinksThreeLibraries(t *testing.T) {
	w := outsideCheckout(t)
	modules := w.expect(0, "xxhash", "go", "-C", projectFile(t, "."), "list", "-deps", "-f", "{{with .Module}}{{.Path}}{{end}}", "./reader", "./reader/remote")
	for _, module := range strings.Fields(modules) {
		switch module {
		case modulePath, "github.com/cespare/xxhash/v2", "github.com/edsrzf/mmap-go", "golang.org/x/sys":
		default:
			t.Errorf("package reader links %s", module)
		}
	}
}

func TestReaderLinksNoNetwork(t *testing.T) {
	w := outsideCheckout(t)
	for _, path := range strings.Fields(w.expect(0, "xxhash", "go", "-C", projectFile(t, "."), "list", "-deps", "./reader")) {
		if path == "net" || strings.HasPrefix(path, "net/") {
			t.Errorf("package reader links %s", path)
		}
	}
}

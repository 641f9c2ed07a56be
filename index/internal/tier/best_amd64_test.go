//go:build !purego

package tier

import (
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"golang.org/x/sys/cpu"
)

func TestAMissingFeatureLowersTheTier(t *testing.T) {
	x := &cpu.X86
	saved := *x
	defer func() { *x = saved }()
	without := map[*bool]Tier{
		&x.HasAVX: Base, &x.HasAVX2: Base, &x.HasBMI1: Base, &x.HasBMI2: Base, &x.HasPOPCNT: Base,
		&x.HasAVX512F: AVX2, &x.HasAVX512BW: AVX2, &x.HasAVX512CD: AVX2, &x.HasAVX512DQ: AVX2,
		&x.HasAVX512VL: AVX2, &x.HasAVX512VBMI: AVX2, &x.HasAVX512VBMI2: AVX2, &x.HasAVX512VPOPCNTDQ: AVX2,
		new(bool): AVX512,
	}
	for missing, want := range without {
		for feature := range without {
			*feature = feature != missing
		}
		if got := best(); got != want {
			t.Errorf("got tier %d, want %d, with %+v", got, want, *x)
		}
	}
}

func TestKernelsAvoidExtensionsThatNoTierAsksFor(t *testing.T) {
	var files []string
	for _, pattern := range []string{"*/*_amd64.s", "*/internal/*/*_amd64.s", "*/internal/*/*/*_amd64.s"} {
		found, _ := filepath.Glob("../../../" + pattern)
		files = append(files, found...)
	}
	if len(files) == 0 {
		t.Fatal("found no kernels")
	}
	unchecked := regexp.MustCompile(`\b(MOVBE|LZCNT|AD[CO]X|CRC32|SHA(1|256)[MNR]|V?AES|V?PCLMUL|VGF2P8|VFN?M(ADD|SUB)|` +
		`VPOPCNT[BW]|VPSHUFBITQMB|VPMADD52|VPDP|VP2INTERSECT)\w*`)
	for _, file := range files {
		source, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if found := unchecked.Find(source); found != nil {
			t.Errorf("%s uses %s", file, found)
		}
	}
}

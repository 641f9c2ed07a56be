package index

import (
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sys/cpu"
)

// The kernels must be off when any extension that they use is missing. A new
// instruction fails this test until it is listed with its extension.
func TestKernelsAskForEveryExtension(t *testing.T) {
	x := &cpu.X86
	const baseline = `ADDL ADDQ ANDL BTL CMOVQEQ CMOVQLT CMPB CMPL CMPQ DECL DECQ IMUL3Q INCL INCQ JCC JCS JEQ JGE JGT JHI
		JLT JMI JMP JNE LEAQ MOVBLZX MOVL MOVQ MOVW MOVWLSX NOTL ORQ PREFETCHT0 RET SHLQ SHRL SHRQ SUBL SUBQ
		TESTL TESTQ XORB XORL XORQ`
	extensions := map[*bool]string{
		&x.HasPOPCNT:      "POPCNTL POPCNTQ",
		&x.HasBMI2:        "BZHIL BZHIQ MULXQ PDEPQ RORXQ SHLXQ SHRXQ",
		&x.HasAVX:         "VMOVD VPEXTRB VPHMINPOSUW",
		&x.HasAVX512F:     "VEXTRACTI32X4 VEXTRACTI64X4 VPORQ VPTERNLOGD",
		&x.HasAVX512VL:    "VEXTRACTI32X4 VPMINUW", // on registers of under 512 bits
		&x.HasAVX512VBMI:  "VPERMB VPERMT2B",
		&x.HasAVX512VBMI2: "VPCOMPRESSB VPCOMPRESSW",
		&x.HasAVX512BW: `KMOVD KMOVQ KORTESTD VMOVDQU16 VMOVDQU8 VPADDB VPADDUSB VPADDW VPBROADCASTB VPBROADCASTW VPCMPEQB
			VPCMPGTW VPCMPUB VPMAXSW VPMINSW VPMINUW VPSUBB VPSUBW VPTESTMB VPUNPCKHBW VPUNPCKLBW`,
	}

	known, saved := strings.Fields(baseline), *x
	defer func() { *x = saved }()
	for has, instructions := range extensions {
		*has, known = true, append(known, strings.Fields(instructions)...)
	}
	if !canRunVector() {
		t.Error("the kernels are off with all their extensions")
	}
	for has, instructions := range extensions {
		if *has = false; canRunVector() {
			t.Errorf("the kernels are on without %s", instructions)
		}
		*has = true
	}

	files, _ := filepath.Glob("*_amd64.s")
	var source []byte
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		source = append(source, text...)
	}
	used := regexp.MustCompile(`(?m)^\t([A-Z][A-Z0-9_]*)`).FindAllSubmatch(source, -1)
	if len(used) == 0 {
		t.Fatal("found no assembly")
	}
	for _, match := range used {
		if name := string(match[1]); !slices.Contains(known, name) && !strings.Contains(string(source), "#define "+name) {
			t.Errorf("%s is in no extension's list", name)
		}
	}
}

package seqfile

import (
	"bytes"
	"regexp"

	"github.com/lrindex/lrindex/builder/internal/option"
)

// A stand-in is a file that is given for a genome and is none: what a failed
// download or step left under its name, or one of the files kept beside it. Any
// file is a text of bytes, so a stand-in is indexed, with a warning.
type standIn struct {
	what    standInKind
	pattern func() *regexp.Regexp // for the start of the text
}

// A standInKind says what a stand-in is. Its warning wraps it.
type standInKind string

func (k standInKind) Error() string { return string(k) }

// PathList is builder.ErrPathList.
const PathList standInKind = "a list of paths, which is no sequence itself"

// everyLine returns the pattern of a text whose lines all match line, but for
// comments and blank ones.
func everyLine(line string) func() *regexp.Regexp {
	const notes = `((#.*)?\n)*`
	return lazyPattern(`^` + notes + `((` + line + `)[ \t]*\n` + notes + `)+$`)
}

// A path is known by a folder or by its suffix.
var filePath = `[^\s<>,]+/[^\s<>,]+|(/[\w.]|\.\.?/|~/|[A-Za-z]:\\)[^\t\n<>]+|[^\t\n<>,]*` + suffixPattern

const accession = `([A-Z]{2,3}_[A-Z]{0,6}|[A-Z]{1,6})\d{5,}(\.\d+)?`

const annotations = "GFF or GTF, with annotations and no sequence"

// standIns is in order: the first that matches is the answer.
var standIns = []standIn{
	{"a file of zero bytes, as an unfinished copy leaves", lazyPattern(`^\x00+\n$`)},
	{"a macOS alias or resource file", lazyPattern(`^(\x00\x05\x16\x07|book\x00\x00\x00\x00mark)`)},
	{"a Windows shortcut", lazyPattern(`^(L\x00\x00\x00\x01\x14\x02|\[InternetShortcut\])`)},
	{"a link that was copied as a file", lazyPattern(`^(!<symlink>|XSym\n|IntxLNK)`)},
	{"a file encrypted with Crypt4GH or PGP", lazyPattern(`^(crypt4gh\x01|-----BEGIN PGP MESSAGE-----)`)},
	{"a git-annex pointer", lazyPattern(`^\S*/annex/objects/`)},
	{"a DVC pointer", lazyPattern(`^(md5: \w+\n)?outs:\n- `)},
	{"a web page, such as a failed download leaves", lazyPattern(`(?is)^(<\?xml[^>]*>\s*)?(<!--.*-->\s*)?<(!doctype html|html|head|body|title|h1|script|meta)\b`)},
	{"XML, such as a server's error", lazyPattern(`^(<\?xml|<[\w:]+[^>\n]*>\s*<)`)},
	{"JSON, such as a server's error", lazyPattern(`^\[?\s*\{\s*"[^"\n]*"\s*:`)},
	{"VCF, which has variants and no sequence", lazyPattern(`^(##fileformat=VCF|#CHROM\tPOS\t)`)},
	{annotations, lazyPattern(`^(##gff-version|(#.*\n)*([^\t\n]*\t){3}\d+\t\d+\t[^\t\n]*\t[-+.?]\t[012.]\s)`)},
	{"AGP, which has the layout of an assembly and no sequence", lazyPattern(`^(#.*\n)*\S+(\t\d+){3}\t[ADFGOPWNU]\t`)},
	{"an alignment in a format other than FASTA", lazyPattern(`^(CLUSTAL|MUSCLE \(|# STOCKHOLM|(?i:#nexus)|##maf|!!(AA|NA)_MULTIPLE|\d+ +\d+\n\S+ +[-A-Za-z?]{10})`)},
	{"SAM with no header", lazyPattern(`^\S+\t\d+\t\S+\t\d+\t\d+\t(\*|(\d+[MIDNSHP=X])+)\t`)},
	{"a PAF alignment", lazyPattern(`^\S+(\t\d+){3}\t[-+]\t\S+(\t\d+){6}`)},
	{"the .fai index of a FASTA or FASTQ file", everyLine(`\S+(\t\d+){4,5}`)},
	{"a table of regions, such as BED", everyLine(`(track|browser) .*|\S+\t\d+\t\d+(\t.*)?`)},
	{"a table of names and lengths", everyLine(`\S+\t\d+`)},
	{"a list of checksums", everyLine(`[0-9a-f]{32,128}( [ *].+)?|(MD5|SHA\d+) \(.+`)},
	{"a list of web addresses", everyLine(`(https?|ftp|s3|gs|rsync)://\S+`)},
	{"an error message or a log", lazyPattern(`(?i)^(` +
		`(.{0,80}[\s\[:])?(error|fatal|exception|usage)\s?[:\]!]|\[[EW]::|\[(main|fai)\w*\]|traceback \(|exception in |nohup: |slurmstepd|` +
		`--\d{4}-\d\d-\d\d |% total +% received|HTTP/\d|[45]\d\d:? [a-z ]+\n|(curl|wget|bash|sh|gzip|zcat|cat): |` +
		`.{0,200}(no such file|command not found|permission denied|access denied|failed to (understand|open|fetch|retrieve)|rate limit|unauthorized\n|` +
		`not found\.?\n|forbidden\n|bad (request|gateway)\n|too many requests|internal server error|(service|temporarily) unavailable|segmentation fault))`)},
	{PathList, everyLine(filePath)},
	{"a table of names and paths", lazyPattern(`^(.*[\t,].*\n)?([^\s,]+[\t,]\S*` + suffixPattern + `([\t,].*)?\n+)+$`)},
	{"a list of accessions", everyLine(accession)},
}

var readAsBytes = option.Errorf("and is read as bytes; if that is meant, use %v", option.Bytes)

// standInWarning says what kind of stand-in a file is, or returns nil. text is its
// start, or the whole of it.
func standInWarning(text []byte, whole bool) error {
	const judged = 4 << 10
	if len(text) > judged || !whole {
		text = text[:min(len(text), judged)]
		if end := bytes.LastIndexByte(text, '\n'); end >= 0 {
			text = text[:end]
		}
	}
	text = append(bytes.Clone(text), '\n')
	for _, s := range standIns {
		if s.pattern().Match(text) {
			return looksLike(s.what)
		}
	}
	return nil
}

func looksLike(what standInKind) error {
	return option.Errorf("this looks like %w, %s", what, readAsBytes)
}

// misnamedWarning is for a stand-in of any other kind, which only its name betrays.
func misnamedWarning(file string, text []byte) error {
	if !namedAsSequence(file) {
		return nil
	}
	first, _, _ := bytes.Cut(text, []byte("\n"))
	return option.Errorf("this is named like a sequence file, but starts with %s, %s", quote(string(first)), readAsBytes)
}

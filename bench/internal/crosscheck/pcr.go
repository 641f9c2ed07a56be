package crosscheck

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A product is what lrindex pcr and its peers all say of one.
type product struct {
	record, pair string
	start, size  int64 // from 0
	left, right  int   // mismatches

	// primers is the left and the right primer: A for the forward one, and B for the
	// reverse. It is empty for primersearch, which names them only by their letters.
	primers string
}

// readProducts reads the rows of lrindex pcr for a sheet of a name and two primers.
func readProducts(bed string) (products []product, err error) {
	for line := range strings.Lines(bed) {
		var p product
		var end, sum int64
		var strand, left, right string
		if _, err := fmt.Sscan(line, &p.record, &p.start, &end, &p.pair, &sum, &strand, &left, &p.left, &right, &p.right); err != nil {
			return nil, fmt.Errorf("pcr wrote %q: %w", line, err)
		}
		p.size, p.primers = end-p.start, strings.NewReplacer(p.pair+"/2", "A", p.pair+"/3", "B").Replace(left+right)
		products = append(products, p)
	}
	return products, nil
}

// SameAsIpcress returns the number of products in the rows of lrindex pcr, and an
// error unless they are those of ipcress.
func SameAsIpcress(bed, ipcress string) (int, error) {
	ours, err := readProducts(bed)
	if err != nil {
		return 0, err
	}
	var theirs []product
	for line := range strings.Lines(ipcress) {
		if rest, ok := strings.CutPrefix(line, "ipcress: "); ok {
			var p product
			var left, right string
			var rightStart int64
			if _, err := fmt.Sscan(rest, &p.record, &p.pair, &p.size, &left, &p.start, &p.left, &right, &rightStart, &p.right); err != nil {
				return 0, fmt.Errorf("ipcress wrote %q: %w", line, err)
			}
			p.record, p.primers = strings.TrimSuffix(p.record, ":filter(unmasked)"), left+right
			theirs = append(theirs, p)
		}
	}
	return len(ours), sameProducts("ipcress", ours, theirs)
}

var amplimer = regexp.MustCompile(`Sequence: (\S+)(?s:.*?) hits forward strand at (\d+) with (\d+) mismatches\n.* with (\d+) mismatches\n\s*Amplimer length: (\d+)`)

// SameAsPrimersearch is [SameAsIpcress] for primersearch, which lists no product of
// one primer with itself.
func SameAsPrimersearch(bed, primersearch string) (int, error) {
	all, err := readProducts(bed)
	if err != nil {
		return 0, err
	}
	var ours, theirs []product
	for _, p := range all {
		if p.primers == "AB" || p.primers == "BA" {
			p.primers = ""
			ours = append(ours, p)
		}
	}
	number := func(digits string) int { n, _ := strconv.Atoi(digits); return n }
	for _, section := range strings.Split(primersearch, "Primer name ")[1:] {
		pair, _, _ := strings.Cut(section, "\n")
		for _, m := range amplimer.FindAllStringSubmatch(section, -1) {
			theirs = append(theirs, product{m[1], pair, int64(number(m[2]) - 1), int64(number(m[5])), number(m[3]), number(m[4]), ""})
		}
	}
	return len(ours), sameProducts("primersearch", ours, theirs)
}

func sameProducts(peer string, ours, theirs []product) error {
	surplus := map[product]int{}
	for _, p := range ours {
		surplus[p]++
	}
	for _, p := range theirs {
		surplus[p]--
	}
	for _, p := range slices.Concat(ours, theirs) {
		if surplus[p] != 0 {
			return fmt.Errorf("pcr lists %d products and %s %d; they differ on %+v", len(ours), peer, len(theirs), p)
		}
	}
	if len(ours) == 0 {
		return fmt.Errorf("neither pcr nor %s lists a product", peer)
	}
	return nil
}

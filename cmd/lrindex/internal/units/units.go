// Package units writes counts, sizes and lists for people to read.
package units

import (
	"fmt"
	"strconv"
	"strings"
)

// Commas writes a number that is not negative, as in 1,652,982.
func Commas(n int64) string {
	if n < 1000 {
		return strconv.FormatInt(n, 10)
	}
	return fmt.Sprintf("%s,%03d", Commas(n/1000), n%1000)
}

// Plural counts a noun, as in "1 record" or "11,239 records".
func Plural(n int64, noun string) string {
	if n != 1 && strings.HasSuffix(noun, "ch") {
		noun += "es"
	} else if n != 1 {
		noun += "s"
	}
	return Commas(n) + " " + noun
}

// Bytes writes a size in the largest binary unit that it fills.
func Bytes(n int64) string {
	text := Plural(n, "byte")
	for i, unit := range []string{"KiB", "MiB", "GiB", "TiB"} {
		if size := int64(1024) << (10 * i); n >= size {
			text = fmt.Sprintf("%.1f %s", float64(n)/float64(size), unit)
		}
	}
	return text
}

// Percent writes part of a whole to two decimals, as 62.10%. It rounds to 0% or
// 100% only what is exactly that.
func Percent(part, whole int64) string {
	switch percent := 100 * float64(part) / float64(max(whole, 1)); {
	case part > 0 && percent < 0.01:
		return "<0.01%"
	case part < whole && percent > 99.99:
		return ">99.99%"
	default:
		return fmt.Sprintf("%.2f%%", percent)
	}
}

// Quorum says how many backgrounds a shared stretch is in, as "all 4 backgrounds".
func Quorum(quorum, backgrounds int64) string {
	switch {
	case backgrounds == 1:
		return "the background"
	case quorum == backgrounds:
		return "all " + Plural(backgrounds, "background")
	}
	return "at least " + Commas(quorum) + " of " + Plural(backgrounds, "background")
}

// List joins items as in "a, b and c".
func List[T any](items []T, conjunction string) string {
	var b strings.Builder
	for i, item := range items {
		if i > 0 && i == len(items)-1 {
			b.WriteString(" " + conjunction + " ")
		} else if i > 0 {
			b.WriteString(", ")
		}
		fmt.Fprint(&b, item)
	}
	return b.String()
}

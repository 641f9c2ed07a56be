package paper

import (
	"fmt"

	"github.com/lrindex/lrindex/bench/internal/report"
)

// A published is one column of the tables in the paper's source, for the
// prefixes of 10, 40, 70 and 100 MiB.
type published struct {
	name         string
	dna, protein [4]float64
	here         string // the build that does the same
}

var publishedSizes = [4]float64{10, 40, 70, 100}

// publishedPeaks is in MiB. The walk needs nothing beyond the auxiliary arrays.
var publishedPeaks = []published{
	{"İleri, Külekci and Xu", [4]float64{176, 635, 1107, 1582}, [4]float64{159, 605, 1089, 1507}, ""},
	{"Tian and Xu", [4]float64{131, 521, 911, 1301}, [4]float64{131, 521, 911, 1301}, Auxiliary},
	{"RMQ", [4]float64{192, 775, 1359, 1945}, [4]float64{141, 677, 1289, 1718}, Pipeline},
	{"DMQ", [4]float64{1515, 6039, 11957, 14573}, [4]float64{803, 4558, 9150, 11661}, ScanDMQ},
}

// publishedSeconds counts the auxiliary arrays in each method, which the paper
// lists apart.
var publishedSeconds = []published{
	{Auxiliary, [4]float64{1.40, 7.21, 13.67, 20.66}, [4]float64{1.28, 7.59, 15.30, 22.48}, Auxiliary},
	{"RMQ", [4]float64{1.40 + 1.53, 7.21 + 6.80, 13.67 + 12.22, 20.66 + 17.95}, [4]float64{1.28 + 0.89, 7.59 + 5.22, 15.30 + 10.48, 22.48 + 14.43}, Pipeline},
	{"DMQ", [4]float64{1.40 + 11.19, 7.21 + 46.17, 13.67 + 83.12, 20.66 + 115.56}, [4]float64{1.28 + 5.61, 7.59 + 32.27, 15.30 + 65.20, 22.48 + 87.25}, ScanDMQ},
}

// nearestPublished returns the number of the published size nearest to p's.
func nearestPublished(p Prefix) (nearest int) {
	for i := 1; i < len(publishedSizes) && p.mebibytes() > (publishedSizes[i-1]+publishedSizes[i])/2; i++ {
		nearest = i
	}
	return nearest
}

// writePublished sets the paper's figures beside those of each whole text.
func writePublished(r *report.Report, dna, protein Text) {
	d, p := dna.whole(), protein.whole()
	i, j := nearestPublished(d), nearestPublished(p)
	write := func(title string, rows []published, theirs report.Unit, ours func(Build) string) {
		table := r.Table(title,
			fmt.Sprint("the paper's DNA, ", publishedSizes[i], " MiB"), "here, "+report.Bytes(float64(d.Size)),
			fmt.Sprint("the paper's protein, ", publishedSizes[j], " MiB"), "here, "+report.Bytes(float64(p.Size)))
		for _, row := range rows {
			hereDNA, hereProtein := "", ""
			if row.here != "" {
				hereDNA, hereProtein = ours(d.build(row.here)), ours(p.build(row.here))
			}
			table.Row(row.name, theirs(row.dna[i]), hereDNA, theirs(row.protein[j]), hereProtein)
		}
		table.Row(Product, "", ours(d.build(Product)), "", ours(p.build(Product)))
	}
	write("peak memory", publishedPeaks,
		func(mebibytes float64) string { return report.Bytes(mebibytes * (1 << 20)) },
		func(b Build) string { return report.Bytes(b.Peak) })
	write("construction time", publishedSeconds, report.Seconds,
		func(b Build) string { return report.Seconds(b.Seconds) })
}

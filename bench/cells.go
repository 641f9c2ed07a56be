package main

import (
	"math"
	"os"

	"github.com/lrindex/lrindex/bench/internal/measure"
	"github.com/lrindex/lrindex/bench/internal/report"
)

// These format the usual cells of a table.

func seconds(s measure.Series) string { return report.Seconds(s.Seconds()) }

func secondsOfEach(series []measure.Series) (cells []string) {
	for _, s := range series {
		cells = append(cells, seconds(s))
	}
	return cells
}

func peak(s measure.Series) string { return report.Bytes(known(s.Peak())) }

func fileSize(path string) string {
	info, err := os.Stat(path)
	if err != nil {
		return report.Bytes(math.NaN())
	}
	return report.Bytes(float64(info.Size()))
}

func cpuSeconds(s measure.Series) float64 { return s.Median().CPU.Seconds() }

// known returns a figure of memory, or NaN for the 0 of a system that gives none.
func known(bytes int64) float64 {
	if bytes == 0 {
		return math.NaN()
	}
	return float64(bytes)
}

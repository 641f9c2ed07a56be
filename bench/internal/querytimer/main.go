// Querytimer times the random queries of whichever commit's library it is
// compiled with, so it imports only what every release has.
//
//	querytimer INDEX
//
// opens INDEX. For each word of its input, "single" or "batch", it then answers
// new random points of the longest record in that way, and prints the nanoseconds
// that a million took, and a sum of the answers.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math/rand/v2"
	"os"
	"slices"
	"time"

	"github.com/lrindex/lrindex/reader"
)

func main() {
	if len(os.Args) != 2 {
		log.Fatal("usage: querytimer INDEX")
	}
	rec, err := longestRecord(os.Args[1])
	if err == nil {
		err = serve(rec)
	}
	if err != io.EOF {
		log.Fatal(err)
	}
}

func longestRecord(path string) (longest *reader.Record, err error) {
	ix, err := reader.Open(path)
	if err != nil {
		return nil, err
	}
	for rec, err := range ix.Records() {
		if err != nil {
			return nil, err
		}
		if longest == nil || rec.Len() > longest.Len() {
			longest = rec
		}
	}
	return longest, ix.Verify(context.Background()) // That brings in and checks every block.
}

func serve(rec *reader.Record) error {
	random, points := rand.New(rand.NewPCG(1, 2)), make([]reader.Span, 1_000_000)
	for {
		var way string
		if _, err := fmt.Scan(&way); err != nil {
			return err
		}
		answer := single
		if way == "batch" {
			answer = batches
		}
		for i := range points {
			x := random.Int64N(rec.Len())
			points[i] = reader.Span{Start: x, End: x + 1}
		}
		start := time.Now()
		sum, err := answer(rec, points)
		if err != nil {
			return err
		}
		fmt.Println(time.Since(start).Nanoseconds(), sum)
	}
}

// term is what package workload adds for each answer, so the loops cost the same.
func term(query, hit reader.Span) int64 {
	return (query.Start + 1) * (hit.Start*0x3779b97f4a7c15 + hit.End)
}

func single(rec *reader.Record, points []reader.Span) (sum int64, err error) {
	for _, point := range points {
		hit, err := rec.Longest(point.Start, point.End)
		if err != nil {
			return 0, err
		}
		sum += term(point, hit)
	}
	return sum, nil
}

func batches(rec *reader.Record, points []reader.Span) (sum int64, err error) {
	hits := make([]reader.Span, 1024)
	for batch := range slices.Chunk(points, len(hits)) {
		if err := rec.LongestBatch(hits, batch); err != nil {
			return 0, err
		}
		for i, point := range batch {
			sum += term(point, hits[i])
		}
	}
	return sum, nil
}

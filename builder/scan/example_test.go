package scan_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/lrindex/lrindex/builder"
	"github.com/lrindex/lrindex/builder/scan"
)

func Example() {
	for _, method := range []scan.Method{scan.Walk, scan.DMQ, scan.RMQ} {
		o := builder.Options{Stdin: strings.NewReader("aaababaabaaabaaab")}
		ix, err := scan.New(context.Background(), []string{"-"}, method, o)
		if err != nil {
			log.Fatal(err)
		}
		rec, err := ix.Record("stdin")
		if err != nil {
			log.Fatal(err)
		}
		hits, err := rec.AllLongest(nil, 10, 12)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(method, hits)
		ix.Close()
	}
	// Output:
	// walk [{6 13} {10 17}]
	// dmq [{6 13} {10 17}]
	// rmq [{6 13} {10 17}]
}

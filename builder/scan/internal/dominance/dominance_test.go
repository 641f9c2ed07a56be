package dominance

import (
	"context"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lrindex/lrindex/builder/internal/faulttest"
	"github.com/lrindex/lrindex/builder/internal/mem"
)

type dot struct{ x, y, weight int64 }

// counted is dots that count how often a coordinate is read.
type counted struct {
	dots  []dot
	reads int
}

func (c *counted) Len() int           { return len(c.dots) }
func (c *counted) X(i int) int64      { c.reads++; return c.dots[i].x }
func (c *counted) Y(i int) int64      { c.reads++; return c.dots[i].y }
func (c *counted) Weight(i int) int64 { return c.dots[i].weight }

func bruteMax(dots []dot, x, y int64) (best int, ok bool) {
	for i, d := range dots {
		if d.x <= x && d.y >= y && (!ok || d.weight > dots[best].weight || d.weight == dots[best].weight && d.x < dots[best].x) {
			best, ok = i, true
		}
	}
	return best, ok
}

func TestMaxOnArbitraryDots(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	shapes := map[string]func(i int64) dot{
		"ties":       func(int64) dot { return dot{r.Int64N(9), r.Int64N(9), r.Int64N(4)} },
		"spread":     func(int64) dot { return dot{r.Int64N(999), r.Int64N(999), r.Int64N(999)} },
		"any int64":  func(int64) dot { return dot{int64(r.Uint64()), int64(r.Uint64()), int64(r.Uint64())} },
		"staircase":  func(i int64) dot { return dot{i, i, r.Int64N(20)} },
		"chain":      func(i int64) dot { return dot{i, -i, i} },
		"heavy last": func(i int64) dot { x, y := r.Int64N(999), r.Int64N(999); return dot{x, y, x - y} },
	}
	for name, shape := range shapes {
		for _, n := range []int{0, 1, 15, 16, 17, 32, 33, 64, 100, 128, 129, 1000, 1024, 2049} {
			c := new(counted)
			for i := range n {
				c.dots = append(c.dots, shape(int64(i)))
			}
			budget := mem.NewBudget(Memory(int64(n)))
			tree, err := New(t.Context(), c, budget, 1+n%2)
			if err != nil {
				t.Fatal(err)
			}
			for range 150 {
				x, y := shape(r.Int64N(int64(n)+1)).x-r.Int64N(2), shape(r.Int64N(int64(n)+1)).y+r.Int64N(2)
				c.reads = 0
				got, ok := tree.Max(x, y)
				if want, wantOK := bruteMax(c.dots, x, y); got != want || ok != wantOK {
					t.Fatalf("%s, %d dots: Max(%d, %d) = %d, %v, want %d, %v", name, n, x, y, got, ok, want, wantOK)
				}
				if limit := 2*int(math.Log2(float64(n+1))+1) + 2<<leafBits; c.reads > limit {
					t.Fatalf("%s, %d dots: a query read %d coordinates", name, n, c.reads)
				}
			}
			if tree.Free(); budget.Left() != Memory(int64(n)) {
				t.Fatalf("%s, %d dots: memory was not given back", name, n)
			}
		}
	}
}

func TestAFaultAtAnyStepEndsTheBuildingOfBothAxes(t *testing.T) {
	dots := new(counted)
	for i := range int64(10_000) {
		dots.dots = append(dots.dots, dot{i, i, i % 7})
	}
	faulttest.Check(t, faulttest.Work{Slack: 4, Run: func(ctx context.Context, budget *mem.Budget) error {
		tree, err := New(ctx, dots, budget, 2)
		if err == nil {
			tree.Free()
		}
		return err
	}})
}

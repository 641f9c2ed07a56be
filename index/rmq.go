package index

import (
	"math"
	"math/bits"
)

// An RMQ finds the heaviest of some rows of the long table in constant time.
// It scans the partial blocks at either end, and covers the whole blocks
// between them with two entries of a sparse table.
const (
	tagByLength = "RMQL"
	tagByGap    = "RMQG"
	rmqBlock    = 16
)

// A weight is what an RMQ compares. The long table's fields run start, end, start,
// end, and either weight is the difference of two neighbours among them. Its
// value is the column of the first.
type weight int

const (
	byLength weight = iota // end less start: the longest repeat is the heaviest
	byGap                  // next start less end: the least overlap is the heaviest
)

// A sparseTable has at [k][b] the leftmost heaviest row of the 2^k blocks from
// b on, or of as many as there are. It has only the levels that a query can
// need, which on a genome are few, because all candidates share a position.
type sparseTable [][]int64

// buildRMQ takes the rows of the long table.
func buildRMQ(long rows, w weight) sparseTable {
	best, widest := heaviestOfBlocks(long, w)
	levels := make(sparseTable, bits.Len(uint(widest)))
	for k := range levels {
		// best[b] is the heaviest of 2^k blocks, and then of twice as many.
		levels[k] = make([]int64, len(best))
		for b := range best {
			levels[k][b] = best[b].row
			if next := b + 1<<k; next < len(best) {
				best[b] = heavier(best[b], best[next])
			}
		}
	}
	return levels
}

// heaviestOfBlocks returns the leftmost heaviest row of each whole block, and
// the most blocks that a query can span.
func heaviestOfBlocks(long rows, w weight) (best []longRow, widest int) {
	best = make([]longRow, long.count/rmqBlock)
	ends := make([]int64, len(best)) // of each block's first row
	var from int
	var block [(rmqBlock + 1) * spanColumns]int64 // with the next row, or zeros
	for b := range best {
		first := int64(b) * rmqBlock
		clear(block[rmqBlock*spanColumns:])
		long.read(block[:min(rmqBlock+1, long.count-first)*spanColumns], first)
		for i := range rmqBlock {
			f := block[i*spanColumns+int(w):]
			if r := (longRow{first + int64(i), Span{f[0], f[1]}}); i == 0 || r.Len() > best[b].Len() {
				best[b] = r
			}
		}
		// Blocks from..b can all be candidates only if their rows overlap.
		ends[b] = block[1]
		for lastStart := block[(rmqBlock-1)*spanColumns]; from <= b && ends[from] <= lastStart; {
			from++
		}
		widest = max(widest, b+1-from)
	}
	return best, widest
}

// rows returns the levels one after another.
func (s sparseTable) rows() rows {
	var blocks int64
	if len(s) > 0 {
		blocks = int64(len(s[0]))
	}
	return eachRow(int64(len(s))*blocks, 1, func(dst []int64, i int64) { dst[0] = s[i/blocks][i%blocks] })
}

// A longRow is a row of the long table, and the two fields that weigh it, so
// that Len is its weight. By length they are the LLR. By gap they are its end
// and the next LLR's start, and Len is negative where the two overlap.
type longRow struct {
	row int64
	Span
}

// An rmq reads a sparseTable, and the long table that it points into.
type rmq struct {
	sparse table
	long   *table
	weight weight
}

// max returns the leftmost heaviest of the rows from first up to past, which
// must share a position. With no rows, its Span is zero.
func (q *rmq) max(first, past int64) longRow {
	if first >= past {
		return longRow{}
	}
	from, to := first/rmqBlock+1, (past-1)/rmqBlock
	if from >= to {
		return q.scan(first, past)
	}
	best := q.scan(first, from*rmqBlock)
	k := int64(bits.Len64(uint64(to-from)) - 1)
	for _, block := range [2]int64{from, to - 1<<k} {
		row := q.sparse.field(k*(q.long.count/rmqBlock)+block, 0)
		if row < first || row >= past {
			q.sparse.damaged("an entry lies outside its blocks")
		}
		best = heavier(best, q.scan(row, row+1))
	}
	return heavier(best, q.scan(to*rmqBlock, past))
}

func heavier(left, right longRow) longRow {
	if right.Len() > left.Len() {
		return right
	}
	return left
}

// scan is max for at least one row and at most two blocks.
func (q *rmq) scan(first, past int64) longRow {
	// The padding that is read with the rows holds the next row's start.
	f := q.long.read(first, past-first)
	// One key holds the weight and, to favour the leftmost, the rows after it.
	const rowBits = 6
	n, best := int(past-first), int64(math.MinInt64)
	for i := range n {
		best = max(best, f.span(i*spanColumns+int(q.weight)).Len()<<rowBits|int64(n-1-i))
	}
	i := n - 1 - int(best&(1<<rowBits-1))
	return longRow{first + int64(i), f.span(i*spanColumns + int(q.weight))}
}

// nextTie returns the next row before past that is as heavy as r, given that
// none is heavier. Each answer after the first thus costs at most one more max.
// It is FindAllRMQ of the paper's Algorithm 6. As max picks the leftmost, only
// the right half of that recursion is left, and the answers come in order.
func (q *rmq) nextTie(r longRow, past int64) (next longRow, ok bool) {
	if r.row+2 < past { // In tandem repeats, the next row often ties.
		if next = q.scan(r.row+1, r.row+2); next.Len() == r.Len() {
			return next, true
		}
	}
	next = q.max(r.row+1, past)
	return next, next.row > r.row && next.Len() == r.Len()
}

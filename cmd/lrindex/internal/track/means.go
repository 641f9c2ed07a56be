package track

import (
	"runtime"

	"github.com/lrindex/lrindex/reader"
)

// Means over windows take longer to find than to write, and are never merged
// with their neighbours. So a long region is cut between windows into pieces,
// which are worked out on several threads and written in order.

const (
	maxPieceWindows = 4096 // bounds the memory of a piece
	maxPieces       = 32   // that are under way, however many CPUs there are
)

// piecePositions is enough to be worth a goroutine. Tests lower it.
var piecePositions int64 = 1 << 20

// pieceLength returns the positions in a piece: a whole number of windows.
func pieceLength(window int64) int64 {
	return window * min(max(piecePositions/window, 1), maxPieceWindows)
}

// A piece is the means of some windows in a row, which one goroutine computes.
type piece struct {
	steps []reader.Step
	err   error // that ended steps early
}

// eachMean is eachStep for a track of windows. After a failure the pieces under
// way end by themselves, since an index may be closed while it is being read.
func eachMean(rec *reader.Record, o reader.TrackOptions, within reader.Span, add addStep) (steps int64, err error) {
	var running []<-chan piece // oldest first
	length, most := pieceLength(o.Window), min(2*runtime.GOMAXPROCS(0), maxPieces)
	for at := within.Start; at < within.End || len(running) > 0; {
		for at < within.End && len(running) < most {
			end := min(at-at%length+length, within.End)
			running, at = append(running, startPiece(rec, o, reader.Span{Start: at, End: end})), end
		}
		oldest := <-running[0]
		running = running[1:]
		for _, step := range oldest.steps {
			if err := add(step); err != nil {
				return steps, err
			}
			steps++
		}
		if oldest.err != nil {
			return steps, oldest.err
		}
	}
	return steps, nil
}

func startPiece(rec *reader.Record, o reader.TrackOptions, within reader.Span) <-chan piece {
	done := make(chan piece, 1)
	go func() {
		p := piece{steps: make([]reader.Step, 0, within.Len()/o.Window+2)}
		for step, err := range rec.TrackWith(o, within) {
			if p.err = err; err == nil {
				p.steps = append(p.steps, step)
			}
		}
		done <- p
	}()
	return done
}

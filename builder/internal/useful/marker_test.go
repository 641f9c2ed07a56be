package useful

import (
	"math"
	"sync"
	"testing"
	"time"
)

func TestFlushComesBackToARegionThatWasTaken(t *testing.T) {
	s := newSet(t, math.MaxInt64, 1<<16)
	m := s.NewMarker(2)
	m.AddShort([]uint64{Short(0, 1)})
	s.locks[0].Lock()
	var flushing sync.WaitGroup
	flushing.Go(m.Flush)
	// The pause lets Flush meet the lock. If it is too short, the test still passes.
	time.Sleep(20 * time.Millisecond)
	if s.marks.Data[0] != 0 {
		t.Error("a region was written while it was taken")
	}
	s.locks[0].Unlock()
	flushing.Wait()
	if s.marks.Data[0] != 1 {
		t.Error("the LLR in the region that was taken is not marked")
	}
}

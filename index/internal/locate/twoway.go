package locate

import "context"

// A long probe can have a candidate at every start of a tandem run, and
// comparing it afresh at each would take quadratic time. For exact probes,
// Crochemore and Perrin's Two-Way algorithm makes that linear.
type twoWay struct {
	codes
	length int64

	split  int64 // a critical position: matching goes right from there, and then left
	period int64 // the least distance between two places where the right part matches
	known  int64 // the symbols sure to match at that distance
}

// newTwoWay returns nothing of use if ctx ends.
func newTwoWay(ctx context.Context, c codes, length int64) *twoWay {
	p := &twoWay{codes: c, length: length}
	p.split, p.period = p.greatestSuffix(ctx, ascending)
	if split, period := p.greatestSuffix(ctx, descending); split > p.split {
		p.split, p.period = split, period
	}
	if c.common(0, c, p.period, p.split) == p.split {
		p.known = length - p.period
	} else {
		p.period = max(p.split, length-p.split) + 1
	}
	return p
}

// An order of the symbols is given by the bits to flip before comparing them.
const ascending, descending = 0, 1<<64 - 1

// greatestSuffix returns the start and period of the suffix that sorts last.
func (p *twoWay) greatestSuffix(ctx context.Context, order uint64) (start, period int64) {
	rival := int64(1)
	for step := 1; rival < p.length && !ended(ctx, step); step++ {
		// Most rivals lose within a word, which takes no counting to see.
		best := (p.word(start) ^ order) >> (64 - wordBits)
		for rival+wordBits < p.length && (p.word(rival)^order)>>(64-wordBits) < best {
			rival++
		}
		same := p.common(start, p.codes, rival, p.length-rival)
		if rival+same == p.length {
			break
		}
		if p.word(start+same)^order > p.word(rival+same)^order {
			rival += same + 1
		} else {
			start = max(start+same+1, rival)
			rival = start + 1
		}
	}
	return start, rival - start
}

// A twoWayState is what earlier comparisons have shown.
type twoWayState struct {
	next  int64 // the first start still possible
	known int64 // the symbols that match there
}

// occursAt reports whether the probe occurs at x. Calls with one state must come
// in ascending order of x.
func (p *twoWay) occursAt(text codes, x int64, state *twoWayState) bool {
	if x < state.next {
		return false
	}
	var known int64
	if x == state.next {
		known = state.known
	}
	right := max(p.split, known)
	if right += text.common(x+right, p.codes, right, p.length-right); right < p.length {
		*state = twoWayState{next: x + right - p.split + 1}
		return false
	}
	*state = twoWayState{x + p.period, p.known}
	left := max(p.split-known, 0)
	return text.common(x+known, p.codes, known, left) == left
}

package mismatch

// outboxSize is how many candidates a thread brings to a zone at a time. It
// is no power of two, which would put all zones in the same cache sets.
const outboxSize = 72

// An outbox is one thread's way to add candidates to a frontier.
type outbox struct {
	frontier *frontier
	zoneBits uint
	waiting  [][outboxSize]uint64
	counts   []uint8
	merger   merger
}

func (f *frontier) newOutbox() *outbox {
	n := len(f.zones)
	return &outbox{frontier: f, zoneBits: f.sizes.zoneBits, waiting: make([][outboxSize]uint64, n), counts: make([]uint8, n)}
}

// add adds a candidate, by the next flush at the latest, unless it fails.
func (o *outbox) add(start, length int64) error {
	zone := start >> (o.zoneBits & 63)
	if o.counts[zone] == outboxSize {
		if err := o.deliver(int(zone)); err != nil {
			return err
		}
	}
	o.waiting[zone][o.counts[zone]] = uint64(start-zone<<(o.zoneBits&63))<<lengthBits | uint64(length)
	o.counts[zone]++
	return nil
}

func (o *outbox) flush() error {
	for zone := range o.counts {
		if err := o.deliver(zone); err != nil {
			return err
		}
	}
	return nil
}

func (o *outbox) deliver(number int) error {
	r := &o.frontier.zones[number]
	r.Lock()
	defer r.Unlock()
	if len(r.pending) > o.frontier.sizes.pending {
		if err := o.merger.merge(r, o.frontier); err != nil {
			return err
		}
	}
	r.pending = append(r.pending, o.waiting[number][:o.counts[number]]...)
	o.counts[number] = 0
	return nil
}

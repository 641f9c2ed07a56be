package mismatch

// outboxSize is how many candidates a thread brings to a region at a time. It
// is no power of two, which would put all regions in the same cache sets.
const outboxSize = 72

// An outbox is one thread's way to add candidates to a frontier.
type outbox struct {
	frontier   *frontier
	regionBits uint
	waiting    [][outboxSize]uint64
	counts     []uint8
	merger     merger
}

func (f *frontier) newOutbox() *outbox {
	n := len(f.regions)
	return &outbox{frontier: f, regionBits: f.sizes.regionBits, waiting: make([][outboxSize]uint64, n), counts: make([]uint8, n)}
}

// add adds a candidate, by the next flush at the latest, unless it fails.
func (o *outbox) add(start, length int64) error {
	region := start >> (o.regionBits & 63)
	if o.counts[region] == outboxSize {
		if err := o.deliver(int(region)); err != nil {
			return err
		}
	}
	o.waiting[region][o.counts[region]] = uint64(start-region<<(o.regionBits&63))<<lengthBits | uint64(length)
	o.counts[region]++
	return nil
}

func (o *outbox) flush() error {
	for region := range o.counts {
		if err := o.deliver(region); err != nil {
			return err
		}
	}
	return nil
}

func (o *outbox) deliver(number int) error {
	r := &o.frontier.regions[number]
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

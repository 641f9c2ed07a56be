package bigwig

const nodeHeaderSize = 4

// A treeShape is the layout that the B+ tree and the R trees share: the nodes level
// by level from the root, all full but the last of each level, which is padded.
type treeShape struct {
	items               int64
	fanout              int64
	innerSize, leafSize int64 // of an entry; an inner one ends with its child's offset
}

func newTreeShape(items, maxFanout, innerSize, leafSize int64) treeShape {
	return treeShape{items, min(max(items, 1), maxFanout), innerSize, leafSize}
}

// write writes the nodes. key appends the key of the inner entry above the
// items from first up to end, and leaf appends an item, in ascending order.
func (s treeShape) write(out *appender, key func(b []byte, first, end int64) []byte, leaf func(b []byte, item int64) []byte) {
	reach := int64(1) // the items under one entry
	for reach*s.fanout < s.items {
		reach *= s.fanout
	}
	for ; reach > 1; reach /= s.fanout {
		entries := (s.items + reach - 1) / reach
		children := out.offset + (entries+s.fanout-1)/s.fanout*s.nodeSize(false)
		childSize := s.nodeSize(reach == s.fanout)
		s.writeLevel(out, entries, false, func(b []byte, i int64) []byte {
			b = key(b, i*reach, min((i+1)*reach, s.items))
			return le.AppendUint64(b, uint64(children+i*childSize))
		})
	}
	s.writeLevel(out, s.items, true, leaf)
}

func (s treeShape) nodeSize(isLeaf bool) int64 {
	if isLeaf {
		return nodeHeaderSize + s.fanout*s.leafSize
	}
	return nodeHeaderSize + s.fanout*s.innerSize
}

func (s treeShape) writeLevel(out *appender, entries int64, isLeaf bool, entry func(b []byte, i int64) []byte) {
	node := make([]byte, s.nodeSize(isLeaf))
	for first := int64(0); first < max(entries, 1); first += s.fanout {
		clear(node)
		if isLeaf {
			node[0] = 1
		}
		n := min(s.fanout, entries-first)
		b := le.AppendUint16(node[:2], uint16(n))
		for i := range n {
			b = entry(b, first+i)
		}
		out.put(node)
	}
}

package flat

// Heap is a binary heap of items, with the least key first. Unlike container/heap it boxes nothing.
type Heap []Entry

// Entry is an item and its key.
type Entry struct {
	Key  int64
	Item int32
}

// Push adds an item.
func (h *Heap) Push(key int64, item int32) {
	*h = append(*h, Entry{})
	h.rise(len(*h)-1, Entry{key, item})
}

// Remove takes out the entry at an index, and returns its item.
func (h *Heap) Remove(at int) int32 {
	all := *h
	item, last := all[at].Item, len(all)-1
	for child := 2*at + 1; child < last; at, child = child, 2*child+1 {
		if child+1 < last && all[child+1].Key < all[child].Key {
			child++
		}
		all[at] = all[child]
	}
	if at < last {
		all.rise(at, all[last])
	}
	*h = all[:last]
	return item
}

func (h Heap) rise(at int, e Entry) {
	for ; at > 0 && h[(at-1)/2].Key > e.Key; at = (at - 1) / 2 {
		h[at] = h[(at-1)/2]
	}
	h[at] = e
}

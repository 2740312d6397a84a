package beam

import (
	"math/bits"
	"slices"
)

// layers is what every beam keeps of its nodes: what each has left to place, and how it came about.
// A lane is a column of the kernel's table. It stands for a group, until no node has any of that group left.
type layers struct {
	groups       []int32  // by lane
	left, spare  []uint16 // by node, then lane
	steps        []step
	layer, nodes int // where the newest layer begins in steps, and its size
	pool         pool
	slots        []int32 // scratch for distinct
	keys         []uint64
}

// step leads from a node of the layer before. choice is the caller's.
type step struct{ parent, choice int32 }

func (s *layers) begin(counts []uint16, depth, width int) {
	s.groups = s.groups[:0]
	for g := range counts {
		s.groups = append(s.groups, int32(g))
	}
	s.left = append(s.left[:0], counts...)
	s.steps, s.layer, s.nodes = append(slices.Grow(s.steps[:0], depth*width+1), step{-1, -1}), 0, 1
}

func (s *layers) leftOf(node int) []uint16 { return s.left[node*len(s.groups):][:len(s.groups)] }

// descend makes a layer of the candidates. taken says whether one uses up an item of its lane, and what to record.
func (s *layers) descend(chosen []candidate, taken func(c candidate) (takes bool, choice int32)) {
	s.spare = s.spare[:0]
	layer := len(s.steps)
	for i, c := range chosen {
		takes, choice := taken(c)
		s.spare = append(s.spare, s.leftOf(int(c.parent))...)
		if takes {
			s.spare[i*len(s.groups)+int(c.lane)]--
		}
		s.steps = append(s.steps, step{int32(s.layer) + c.parent, choice})
	}
	s.left, s.spare, s.layer, s.nodes = s.spare, s.left, layer, len(chosen)
}

// path is the choices that led to a node of the newest layer.
func (s *layers) path(node int) []int32 {
	var choices []int32
	for at := s.steps[s.layer+node]; at.parent >= 0; at = s.steps[at.parent] {
		choices = append(choices, at.choice)
	}
	slices.Reverse(choices)
	return choices
}

// narrow drops the lanes that no node needs, if that is worth a new table, and reports whether it did.
func (s *layers) narrow() bool {
	if len(s.groups) <= 32 {
		return false
	}
	var kept []int
	for lane := range s.groups {
		for node := range s.nodes {
			if s.left[node*len(s.groups)+lane] > 0 {
				kept = append(kept, lane)
				break
			}
		}
	}
	if len(kept) == 0 || len(s.groups)-len(kept) < max(16, len(s.groups)/8) {
		return false
	}
	s.spare = s.spare[:0]
	for node := range s.nodes {
		left := s.leftOf(node)
		for _, lane := range kept {
			s.spare = append(s.spare, left[lane])
		}
	}
	for i, lane := range kept {
		s.groups[i] = s.groups[lane]
	}
	s.groups, s.left, s.spare = s.groups[:len(kept)], s.spare, s.left
	return true
}

// distinct keeps the best candidate of each key.
func (s *layers) distinct(all []candidate, key func(candidate) uint64) []candidate {
	shift := bits.LeadingZeros64(uint64(2*len(all) + 1))
	size := 1 << (64 - shift)
	s.slots, s.keys = slices.Grow(s.slots[:0], size)[:size], s.keys[:0]
	clear(s.slots)
	kept := all[:0]
	for _, c := range all {
		k := key(c)
		at := int(k >> shift)
		for s.slots[at] != 0 && s.keys[s.slots[at]-1] != k {
			at = (at + 1) & (size - 1)
		}
		if s.slots[at] == 0 {
			kept, s.keys = append(kept, c), append(s.keys, k)
			s.slots[at] = int32(len(kept))
		} else if rival := &kept[s.slots[at]-1]; c.score < rival.score {
			*rival = c
		}
	}
	return kept
}

// mix is the finaliser of SplitMix64.
func mix(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

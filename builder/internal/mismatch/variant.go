package mismatch

import "math/bits"

// A member is a place in a group. The assembly takes it to be 32 bytes long.
type member struct {
	place      int64 // of its seed
	start, end int64 // of its segment
	reach      int64 // the most columns for which it is known to have a partner
}

// A variant is a member that has paid for some mismatches against pivots. It is
// a plain word, so that package radix sorts it. From the top bit:
//
//	level 24 | letter 3 | member 31 | forward 1 | kind 5
//
// Level and letter, its own base in that column, are those of the last step.
type variant = uint64

const (
	kindMask    = 1<<5 - 1
	forwardBit  = 1 << 5
	memberShift = 6
	letterShift = 37
	levelShift  = 40

	maxMembers = 1<<(letterShift-memberShift) - 1
	maxLevel   = 1<<(64-levelShift) - 1
	noLetter   = 4 // set in the letter of a variant that has met a break
)

func newVariant(member int, forward bool, class uint64) variant {
	return uint64(member)<<memberShift | uint64(one(forward))*forwardBit | class
}

func memberOf(v variant) int { return int(v >> memberShift & maxMembers) }

// withMember returns v as it is in a group whose members are numbered anew.
func withMember(v variant, member int) variant {
	return uint64(member)<<memberShift | v&(1<<memberShift-1)
}

func levelOf(v variant) int64 { return int64(v >> levelShift) }

func letterOf(v variant) uint64 { return v >> letterShift & 7 }

// filed returns v with a level and a letter.
func filed(v variant, level int64, letter uint64) variant {
	return uint64(level)<<levelShift | letter<<letterShift | v&(1<<letterShift-1)
}

// A kind is a class and a cost: classes*cost + class. Two variants can be partners
// or not by their kinds alone.
const (
	breakClass = 0 // a base's class is 1 more than its code
	classes    = 5
	kinds      = classes * (MaxMismatches + 1)
)

func costOf(v variant) int { return int(v & kindMask / classes) }

func withOneMoreCost(v variant) variant { return v + classes }

// A kindSet has a bit for each of some kinds.
type kindSet uint32

func (s kindSet) first() int { return bits.TrailingZeros32(uint32(s)) & kindMask }

func (s kindSet) has(v variant) bool { return s>>(v&kindMask)&1 != 0 }

// A pairing gives, for each kind, the kinds that it may be a partner of.
type pairing [kindMask + 1]kindSet

// pairings[least][most] pairs the kinds of different class whose costs add up
// to from least to most.
var pairings = func() (table [MaxMismatches + 1][MaxMismatches + 1]pairing) {
	for a := range kinds {
		for b := range kinds {
			if a%classes == b%classes && a%classes != breakClass {
				continue
			}
			cost := a/classes + b/classes
			for most := cost; most <= MaxMismatches; most++ {
				for least := range cost + 1 {
					table[least][most][a] |= 1 << b
				}
			}
		}
	}
	return table
}()

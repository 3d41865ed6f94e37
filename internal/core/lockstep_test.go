package core

import (
	"encoding/binary"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
)

// hitsAndMisses looks up a thousand keys, and counts the guesses.
func hitsAndMisses(l *lockstep, numberOf func(key uint64) uint64) (hits, misses int) {
	for n := range uint64(1000) {
		key := binary.BigEndian.AppendUint32(nil, uint32(n))
		switch l.guess(key) {
		case 0:
		case numberOf(n):
			hits++
		default:
			misses++
		}
		l.learn(key, numberOf(n))
	}
	return hits, misses
}

func TestLockstepGuessesOnlyWhileThatPays(t *testing.T) {
	var l lockstep
	for _, c := range []struct {
		name         string
		numberOf     func(key uint64) uint64
		hits, misses int
	}{
		{"scattered", func(key uint64) uint64 { return key*7919%1000 + 1 }, 0, 0},
		{"in step", func(key uint64) uint64 { return key + 5 }, 991, 0},
		{"every tenth moved", func(key uint64) uint64 { return key + 5 + key%10/9*5000 }, 900, 100},
		{"in step at another distance", func(key uint64) uint64 { return key + 9 }, 984, 6},
		{"absent", func(uint64) uint64 { return 0 }, 0, 7},
	} {
		t.Run(c.name, func(t *testing.T) {
			hits, misses := hitsAndMisses(&l, c.numberOf)
			check.Slice(t, []int{hits, misses}, []int{c.hits, c.misses})
		})
	}
}

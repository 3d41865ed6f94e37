package core

import (
	"encoding/binary"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/index"
)

// Tally is what a set keeps count of.
type Tally struct {
	Entries       uint64
	LastNumber    uint64 // the highest record number ever given
	AutoIncrement uint64 // the highest AUTO_INCREMENT value ever given or stored
}

// Tally returns the counts of a set.
func (tx *Tx) Tally(set *Set) (t Tally, err error) {
	record, err := tx.View.Record(FactSpace, uint64(set.Space))
	if record != "" {
		b := []byte(record)
		t = Tally{binary.BigEndian.Uint64(b), binary.BigEndian.Uint64(b[8:]), binary.BigEndian.Uint64(b[16:])}
	}
	return t, err
}

func (tx *Tx) SetTally(set *Set, t Tally) {
	var b [24]byte
	binary.BigEndian.PutUint64(b[:], t.Entries)
	binary.BigEndian.PutUint64(b[8:], t.LastNumber)
	binary.BigEndian.PutUint64(b[16:], t.AutoIncrement)
	tx.Writer.SetRecord(FactSpace, uint64(set.Space), string(b[:]))
}

// SetAutoIncrement sets the value after which AUTO_INCREMENT goes on.
func (tx *Tx) SetAutoIncrement(set *Set, last uint64) error {
	return tx.atomically(func() error {
		t, err := tx.Tally(set)
		t.AutoIncrement = last
		tx.SetTally(set, t)
		return err
	})
}

// autoIncrementOf returns the value in a record's AUTO_INCREMENT column, if that is positive.
func (s *Set) autoIncrementOf(record string) uint64 {
	if s.autoIncrement < 0 {
		return 0
	}
	if v := s.Layout.Value(record, s.autoIncrement); !v.IsNull() && v.Sign() > 0 {
		return v.Uint()
	}
	return 0
}

func (tx *Tx) raiseAutoIncrement(set *Set, record string) error {
	stored := set.autoIncrementOf(record)
	if stored == 0 {
		return nil
	}
	t, err := tx.Tally(set)
	if stored > t.AutoIncrement {
		t.AutoIncrement = stored
		tx.SetTally(set, t)
	}
	return err
}

const multiByteFlag = "m"

// HasHeldMultiByte reports whether the first segment of an index, being an X
// or U item in UTF-8, has ever held a byte that is not a whole character.
func (tx *Tx) HasHeldMultiByte(set *Set, x *index.Index) (bool, error) {
	flags, err := tx.View.Record(FactSpace, uint64(set.TreeFor(x).Space))
	return flags == multiByteFlag, err
}

func (s *Set) hasMultiByte(t *Tree, record string) bool {
	return strings.ContainsFunc(s.Layout.Field(record, t.Segments[0].Column).Bytes, func(r rune) bool { return r >= utf8.RuneSelf })
}

func (tx *Tx) watchBytes(set *Set, t *Tree, record string) error {
	if !set.hasMultiByte(t, record) {
		return nil
	}
	flags, err := tx.View.Record(FactSpace, uint64(t.Space))
	if flags == "" {
		tx.Writer.SetRecord(FactSpace, uint64(t.Space), multiByteFlag)
	}
	return err
}

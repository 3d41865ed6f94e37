package core

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// Put adds a record, and returns its number. If a unique key is taken, it
// returns the number of the record that holds it, with the error.
func (tx *Tx) Put(set *Set, record string) (number uint64, err error) {
	err = tx.atomically(func() error {
		if err := set.RefuseAutomatic(); err != nil {
			return err
		}
		if number, err = tx.insert(set, record, dberr.Full); err != nil {
			return err
		}
		for _, p := range set.ToMasters {
			if err := tx.joinChain(p, record); err != nil {
				return err
			}
		}
		return tx.checkReferences(set, "", record)
	})
	if err != nil && !dberr.Has(err, dberr.DuplicateKey) {
		number = 0
	}
	return number, err
}

// Update replaces the record with a number. It may change any item, keys too.
func (tx *Tx) Update(set *Set, number uint64, record string) error {
	return tx.atomically(func() error {
		old, err := tx.changeable(set, number)
		if err != nil || old == record {
			return err
		}
		tx.Writer.SetRecord(set.Space, number, record)
		if err := tx.raiseAutoIncrement(set, record); err != nil {
			return err
		}
		for _, t := range set.Trees {
			if before, after := tx.EntryOf(t, old, number), tx.EntryOf(t, record, number); before != after {
				tx.removeEntry(t, before)
				if _, err := tx.addEntry(set, t, after, record); err != nil {
					return err
				}
			}
		}
		tx.changeWords(set.WordTrees, number, old, record)
		if err := tx.moveAlongPaths(set, old, record); err != nil {
			return err
		}
		if err := tx.followReferrers(set, old, record); err != nil {
			return err
		}
		return tx.checkReferences(set, old, record)
	})
}

// Delete removes the record with a number.
func (tx *Tx) Delete(set *Set, number uint64) error {
	return tx.atomically(func() error {
		old, err := tx.changeable(set, number)
		if err != nil {
			return err
		}
		if err := tx.refuseOrphans(set, old); err != nil {
			return err
		}
		if err := tx.Remove(set, number, old); err != nil {
			return err
		}
		for _, p := range set.ToMasters {
			if err := tx.leaveChain(p, old); err != nil {
				return err
			}
		}
		return tx.followReferrers(set, old, "")
	})
}

func (s *Set) RefuseAutomatic() error {
	if s.Kind != schema.Automatic {
		return nil
	}
	return dberr.In(dberr.Image(dberr.AutomaticMaster, dberr.NotWritable,
		"%s is an automatic master, whose entries come and go by themselves; change its details", s.Name), s.Table, "")
}

func (tx *Tx) changeable(set *Set, number uint64) (string, error) {
	if err := set.RefuseAutomatic(); err != nil {
		return "", err
	}
	record, err := tx.Record(set, number)
	if record == "" && err == nil {
		err = dberr.In(dberr.Image(dberr.NoEntry, dberr.DoesNotExist, "%s has no record %d", set.Name, number), set.Table, "")
	}
	return record, err
}

// insert stores a record and its entries.
func (tx *Tx) insert(set *Set, record string, ifFull dberr.Condition) (uint64, error) {
	tally, err := tx.Tally(set)
	if err != nil {
		return 0, err
	}
	if most := uint64(set.Capacity.Maximum); tx.db.EnforceCapacity && most > 0 && tally.Entries >= most {
		return 0, dberr.In(dberr.Image(ifFull, dberr.SetFull,
			"The table '%s' is full: its CAPACITY is %d; delete entries, or stop enforcing capacity", set.Table, most), set.Table, "")
	}
	tally.Entries++
	tally.LastNumber++
	tally.AutoIncrement = max(tally.AutoIncrement, set.autoIncrementOf(record))
	tx.SetTally(set, tally)
	tx.Writer.SetRecord(set.Space, tally.LastNumber, record)
	for _, t := range set.Trees {
		if holder, err := tx.addEntry(set, t, tx.EntryOf(t, record, tally.LastNumber), record); err != nil {
			return holder, err
		}
	}
	tx.changeWords(set.WordTrees, tally.LastNumber, "", record)
	return tally.LastNumber, nil
}

// Remove deletes a record and its entries.
func (tx *Tx) Remove(set *Set, number uint64, record string) error {
	tally, err := tx.Tally(set)
	tally.Entries--
	tx.SetTally(set, tally)
	tx.Writer.SetRecord(set.Space, number, "")
	for _, t := range set.Trees {
		tx.removeEntry(t, tx.EntryOf(t, record, number))
	}
	tx.changeWords(set.WordTrees, number, record, "")
	return err
}

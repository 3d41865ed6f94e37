package core

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// KeyOf returns a record's key in a tree. A search item has its master's type, so their keys are alike.
func (tx *Tx) KeyOf(t *Tree, record string) string {
	tx.scratch, _ = t.AppendKey(tx.scratch[:0], record)
	return string(tx.scratch)
}

// joinChain sees to it that a detail record has its master entry.
func (tx *Tx) joinChain(p *Path, record string) error {
	head, err := tx.firstWith(p.Master.KeyTree(), tx.KeyOf(p.Chains, record))
	if head != 0 || err != nil {
		return err
	}
	if p.Master.Kind == schema.Automatic {
		key := p.Detail.Layout.Field(record, p.Chains.Segments[0].Column).Bytes
		_, err = tx.insert(p.Master, key, dberr.AutomaticFull+dberr.Condition(p.Number))
		return err
	}
	item := p.Detail.Paths[p.Number-1].Item
	return dberr.In(dberr.Image(dberr.NoMaster+dberr.Condition(p.Number), dberr.NoParent,
		"Cannot add or update a child row: the master %s has no entry '%s' for the item %s of %s; add that first",
		p.Master.Name, tx.showKey(p.Detail, p.Chains.Segments, record), item, p.Detail.Name), p.Detail.Table, item)
}

// leaveChain drops the automatic master entry of a detail record that was the last of all its chains.
func (tx *Tx) leaveChain(p *Path, record string) error {
	if p.Master.Kind != schema.Automatic {
		return nil
	}
	return tx.dropIfChainless(p.Master, tx.KeyOf(p.Chains, record))
}

func (tx *Tx) dropIfChainless(automatic *Set, key string) error {
	if p, err := tx.pathWithChain(automatic, key); p != nil || err != nil {
		return err
	}
	// It is gone already if the record was on two paths to it.
	number, err := tx.firstWith(automatic.KeyTree(), key)
	if number == 0 {
		return err
	}
	record, err := tx.Record(automatic, number)
	if err != nil {
		return err
	}
	return tx.Remove(automatic, number, record)
}

// pathWithChain returns a path on which a master's key has details, or nil.
func (tx *Tx) pathWithChain(master *Set, key string) (*Path, error) {
	for _, p := range master.ToDetails {
		if first, err := tx.firstWith(p.Chains, key); first != 0 || err != nil {
			return p, err
		}
	}
	return nil, nil
}

// refuseOrphans keeps a master entry from going while it has details.
func (tx *Tx) refuseOrphans(master *Set, record string) error {
	if len(master.ToDetails) == 0 {
		return nil
	}
	p, err := tx.pathWithChain(master, tx.KeyOf(master.KeyTree(), record))
	if p == nil || err != nil {
		return err
	}
	return dberr.In(dberr.Image(dberr.HasDetails, dberr.StillReferenced,
		"Cannot delete or update a parent row: the entry '%s' of %s has details in %s; delete those first",
		tx.showKey(master, master.KeyTree().Segments, record), master.Name, p.Detail.Name), master.Table, master.Key)
}

// moveAlongPaths keeps masters and details together after an update of keys or search items.
func (tx *Tx) moveAlongPaths(set *Set, old, record string) error {
	if len(set.ToDetails) > 0 && tx.KeyOf(set.KeyTree(), old) != tx.KeyOf(set.KeyTree(), record) {
		return tx.refuseOrphans(set, old)
	}
	for _, p := range set.ToMasters {
		if tx.KeyOf(p.Chains, old) == tx.KeyOf(p.Chains, record) {
			continue
		}
		if err := tx.leaveChain(p, old); err != nil {
			return err
		}
		if err := tx.joinChain(p, record); err != nil {
			return err
		}
	}
	return nil
}

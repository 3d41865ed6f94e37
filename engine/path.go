package engine

import (
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// keyOf returns a record's key in a tree. A search item has its master's type, so their keys are alike.
func (tx *Tx) keyOf(t *tree, record string) string {
	tx.scratch, _ = t.AppendKey(tx.scratch[:0], record)
	return string(tx.scratch)
}

// joinChain sees to it that a detail record has its master entry.
func (tx *Tx) joinChain(p *path, record string) error {
	head, err := tx.firstWith(p.master.key(), tx.keyOf(p.chains, record))
	if head != 0 || err != nil {
		return err
	}
	if p.master.Kind == schema.Automatic {
		key := p.detail.Layout.Field(record, p.chains.Segments[0].Column).Bytes
		_, err = tx.insert(p.master, key, dberr.AutomaticFull+dberr.Condition(p.number))
		return err
	}
	item := p.detail.Paths[p.number-1].Item
	return dberr.In(dberr.Image(dberr.NoMaster+dberr.Condition(p.number), dberr.NoParent,
		"Cannot add or update a child row: the master %s has no entry '%s' for the item %s of %s; add that first",
		p.master.Name, tx.showKey(p.detail, p.chains.Segments, record), item, p.detail.Name), p.detail.Table, item)
}

// leaveChain drops the automatic master entry of a detail record that was the last of all its chains.
func (tx *Tx) leaveChain(p *path, record string) error {
	if p.master.Kind != schema.Automatic {
		return nil
	}
	return tx.dropIfChainless(p.master, tx.keyOf(p.chains, record))
}

func (tx *Tx) dropIfChainless(automatic *Set, key string) error {
	if p, err := tx.pathWithChain(automatic, key); p != nil || err != nil {
		return err
	}
	// It is gone already if the record was on two paths to it.
	number, err := tx.firstWith(automatic.key(), key)
	if number == 0 {
		return err
	}
	record, err := tx.Record(automatic, number)
	if err != nil {
		return err
	}
	return tx.remove(automatic, number, record)
}

// pathWithChain returns a path on which a master's key has details, or nil.
func (tx *Tx) pathWithChain(master *Set, key string) (*path, error) {
	for _, p := range master.details {
		if first, err := tx.firstWith(p.chains, key); first != 0 || err != nil {
			return p, err
		}
	}
	return nil, nil
}

// refuseOrphans keeps a master entry from going while it has details.
func (tx *Tx) refuseOrphans(master *Set, record string) error {
	if len(master.details) == 0 {
		return nil
	}
	p, err := tx.pathWithChain(master, tx.keyOf(master.key(), record))
	if p == nil || err != nil {
		return err
	}
	return dberr.In(dberr.Image(dberr.HasDetails, dberr.StillReferenced,
		"Cannot delete or update a parent row: the entry '%s' of %s has details in %s; delete those first",
		tx.showKey(master, master.key().Segments, record), master.Name, p.detail.Name), master.Table, master.Key)
}

// moveAlongPaths keeps masters and details together after an update of keys or search items.
func (tx *Tx) moveAlongPaths(set *Set, old, record string) error {
	if len(set.details) > 0 && tx.keyOf(set.key(), old) != tx.keyOf(set.key(), record) {
		return tx.refuseOrphans(set, old)
	}
	for _, p := range set.paths {
		if tx.keyOf(p.chains, old) == tx.keyOf(p.chains, record) {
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

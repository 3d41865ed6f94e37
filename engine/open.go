package engine

import (
	"cmp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
)

// sharesWith lists, for each mode of DBOPEN, the modes that others may have meanwhile.
var sharesWith = map[int][]int{1: {1, 5}, 2: {2, 6}, 3: {}, 4: {6}, 5: {1, 5}, 6: {2, 4, 6, 8}, 7: {}, 8: {6, 8}}

const (
	sharedModify = 1 // writes need a covering lock
	updateOnly   = 2
	firstReader  = 5
)

// DBOpen is [DB.Connect] with one of IMAGE's access modes:
//
//	1  modify, under locks   beside 1 and 5
//	2  update                beside 2 and 6
//	3  modify                alone
//	4  modify                beside 6
//	5  read                  beside 1 and 5
//	6  read                  beside 2, 4, 6 and 8
//	7  read                  alone
//	8  read                  beside 6 and 8
//
// A Base from Connect, such as an SQL connection's, may do what mode 3 may, and excludes nobody.
func (db *DB) DBOpen(password string, mode int) (*Base, error) {
	if sharesWith[mode] == nil {
		return nil, badMode("DBOPEN has no mode %d; use 1 to 8", mode)
	}
	if end := strings.IndexByte(password, ';'); end >= 0 {
		password = password[:end+1] // the rest is what was left in the program's buffer
	}
	b, err := db.Connect(password)
	if err == nil {
		b.mode = mode
		err = db.folder.locks.enter(b)
	}
	if _, err = (Status{}).after(err); err != nil {
		return nil, err
	}
	return b, nil
}

func (t *lockTable) enter(b *Base) error {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, other := range t.opens {
		if !slices.Contains(sharesWith[b.mode], other.mode) {
			return dberr.Image(ModeUnobtainable, dberr.InUse,
				"the database is open in mode %d, which excludes mode %d; close it there, or choose another mode", other.mode, b.mode)
		}
	}
	t.opens = append(t.opens, b)
	return nil
}

func (t *lockTable) leave(b *Base) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.opens = slices.DeleteFunc(t.opens, func(other *Base) bool { return other == b })
}

// DBClose ends a DBOPEN in mode 1, which ignores the set. Modes 2 and 3 rewind
// a set: they drop its current record and working set, and keep its current list.
func (b *Base) DBClose(set string, mode int) (Status, error) {
	status := Status{call: dbClose, mode: mode}
	switch {
	case mode == 1 && b.mode == 0:
		return status.after(dberr.Image(WrongOpenMode, dberr.BadArgument, "DBOPEN did not open this base; close its connection instead"))
	case mode == 1 && b.caller.Written:
		return status.after(dberr.Image(CloseTooEarly, dberr.TransactionState, "the transaction has writes; call DBXEND or DBXUNDO before DBCLOSE"))
	case mode == 1:
		return status.after(cmp.Or(b.checkOpen(), b.Close()))
	case mode != 2 && mode != 3:
		return status.after(badMode("DBCLOSE has no mode %d; use 1, 2 or 3", mode))
	}
	return status.after(b.reading(func(tx *core.Tx) error {
		s, err := b.setNamed(tx.Catalog(), set)
		if err != nil {
			return err
		}
		return b.positionIn(s).rewind()
	}))
}

func badMode(format string, args ...any) error {
	return dberr.Image(BadMode, dberr.BadArgument, format, args...)
}

func (b *Base) checkOpen() error {
	if b.closed {
		return dberr.New(dberr.Closed, "the base is closed; open it again")
	}
	return nil
}

// reading runs use on the state that the caller sees now.
func (b *Base) reading(use func(*core.Tx) error) (err error) {
	if err := b.checkOpen(); err != nil {
		return err
	}
	if b.caller.Tx != nil {
		return use(b.caller.Tx)
	}
	tx, err := b.caller.DB.Read()
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, tx.Close()) }()
	return use(tx)
}

// checkWrites sees that the open mode allows an update, or any other write.
func (b *Base) checkWrites(isUpdate bool) error {
	if b.mode >= firstReader || b.mode == updateOnly && !isUpdate {
		return cmp.Or(b.checkOpen(), error(dberr.Image(WrongOpenMode, dberr.ReadOnly, "DBOPEN mode %d does not allow this call; use mode 1, 3 or 4", b.mode)))
	}
	return b.checkOpen()
}

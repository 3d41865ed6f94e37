package engine

import (
	"errors"
	"math"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Uncounted is the Count of a DBFIND mode that does not count, and on a detail its record pointers too.
const Uncounted = math.MaxInt32

// Status is IMAGE's status array.
type Status struct {
	Condition Condition // element 1
	Length    int       // 2: the halfwords that were moved
	Record    uint64    // 3-4: the current record
	Count     uint64    // 5-6: the entries of the chain or working set
	Backward  uint64    // 7-8: the last record after DBFIND, else the one before in the chain
	Forward   uint64    // 9-10: the first record after DBFIND, else the next in the chain

	call intrinsic
	mode int
}

// intrinsic is the number by which IMAGE knows a call.
type intrinsic int16

const (
	dbInfo    intrinsic = 402
	dbClose   intrinsic = 403
	dbFind    intrinsic = 404
	dbGet     intrinsic = 405
	dbUpdate  intrinsic = 406
	dbPut     intrinsic = 407
	dbDelete  intrinsic = 408
	dbLock    intrinsic = 409
	dbUnlock  intrinsic = 410
	dbControl intrinsic = 411
	dbXBegin  intrinsic = 420
	dbXEnd    intrinsic = 421
	dbXUndo   intrinsic = 422
	dbTPIInfo intrinsic = 480
)

// Halfwords returns the ten elements of the array, or an error if a number
// does not fit its place. After a failure, and after a call that touches no
// entry, element 6 is the number of the call and 9 its mode.
func (s Status) Halfwords() (Halfwords, error) {
	var w halfwordWriter
	w.add(int(s.Condition), s.Length)
	w.addDouble(s.Record)
	if s.Condition == 0 && dbFind <= s.call && s.call <= dbDelete {
		w.addDouble(s.Count, s.Backward, s.Forward)
	} else {
		w.add(0, int(s.call), 0, 0, s.mode, 0)
	}
	return w.result()
}

// after returns the outcome of a call that ended in err.
func (s Status) after(err error) (Status, error) {
	if err == nil {
		return s, nil
	}
	e, ours := errors.AsType[*Error](err)
	if !ours {
		e = dberr.New(dberr.Interrupted, "%w", err)
	}
	if e.Condition == 0 {
		amended := *e
		if amended.Condition = OtherFailure; e.Number == dberr.Closed {
			amended.Condition = BadBase
		}
		e = &amended
	}
	return Status{Condition: e.Condition, Record: s.Record, call: s.call, mode: s.mode}, e
}

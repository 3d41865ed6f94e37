package dberr

import (
	"fmt"
	"strconv"
)

// Condition is the first word of IMAGE's status array: positive for an
// exceptional outcome, negative for a wrong call.
type Condition int

// The conditions in use.
const (
	BeginningOfFile   Condition = 10
	EndOfFile         Condition = 11
	DirectedBeginning Condition = 12
	DirectedEnd       Condition = 13
	BeginningOfChain  Condition = 14
	EndOfChain        Condition = 15
	Full              Condition = 16
	NoEntry           Condition = 17
	BaseLocked        Condition = 20
	SetLocked         Condition = 22
	SetHasLocks       Condition = 23
	OtherItemLocked   Condition = 24
	EntriesLocked     Condition = 25
	LockDeadlock      Condition = 26
	CriticalItem      Condition = 41
	ReadOnlyItem      Condition = 42
	Duplicate         Condition = 43
	HasDetails        Condition = 44
	BufferTooSmall    Condition = 50
	NoMaster          Condition = 100 // plus the number of the path
	AutomaticFull     Condition = 300 // plus the number of the path
	BadBase           Condition = -11
	NoCoveringLock    Condition = -12
	WrongOpenMode     Condition = -14
	BadSet            Condition = -21
	NoWriteAccess     Condition = -23
	AutomaticMaster   Condition = -24
	BadMode           Condition = -31
	ModeUnobtainable  Condition = -32
	BadItem           Condition = -52
	MissingItem       Condition = -53
	CriticalForbidden Condition = -82
	BadLockCount      Condition = -121
	BadLockOperator   Condition = -123
	BadLockSet        Condition = -125
	BadLockItem       Condition = -126
	CompoundLockItem  Condition = -127
	BadLockValue      Condition = -128
	NoTransaction     Condition = -223
	UnlockTooEarly    Condition = -230
	CloseTooEarly     Condition = -232
	BadIndexArgument  Condition = -258
	NoWorkingSet      Condition = -260
	NoBTree           Condition = -426
	BadVersion        Condition = -429
	BadOperator       Condition = -430
	BadFirstLength    Condition = -431
	BadWildcard       Condition = -432
	BadSecondLength   Condition = -433
	ArgumentTooLong   Condition = -434
	NeedlessArgument2 Condition = -446
	OtherFailure      Condition = -9000 // IMAGE has none for it
)

var conditionTexts = map[Condition]string{
	0:                 "no error",
	BeginningOfFile:   "beginning of file",
	EndOfFile:         "end of file",
	DirectedBeginning: "directed read before the first record",
	DirectedEnd:       "directed read past the last record",
	BeginningOfChain:  "beginning of chain",
	EndOfChain:        "end of chain",
	Full:              "the set is full",
	NoEntry:           "no entry",
	BaseLocked:        "the database is locked, or has locks in it",
	SetLocked:         "the set is locked",
	SetHasLocks:       "entries of the set are locked",
	OtherItemLocked:   "entries of the set are locked by another item",
	EntriesLocked:     "the entries are locked",
	LockDeadlock:      "waiting would be a deadlock",
	CriticalItem:      "a key, search or sort item would change",
	ReadOnlyItem:      "a read-only item would change",
	Duplicate:         "duplicate key",
	HasDetails:        "the master entry has details",
	BufferTooSmall:    "the buffer is too small",
	BadBase:           "the database is not open",
	NoCoveringLock:    "no lock covers the entry",
	WrongOpenMode:     "the open mode does not allow the call",
	BadSet:            "bad set, qualifier or password",
	NoWriteAccess:     "no write access",
	AutomaticMaster:   "not allowed on an automatic master",
	BadMode:           "bad mode",
	ModeUnobtainable:  "the database is open in a mode that excludes this one",
	BadItem:           "bad list or item",
	MissingItem:       "the list lacks a key, search or sort item",
	CriticalForbidden: "critical item update is disallowed",
	BadLockCount:      "wrong number of lock descriptors",
	BadLockOperator:   "bad operator in a lock descriptor",
	BadLockSet:        "bad set in a lock descriptor",
	BadLockItem:       "bad item in a lock descriptor",
	CompoundLockItem:  "compound item in a lock descriptor",
	BadLockValue:      "bad value in a lock descriptor",
	NoTransaction:     "no DBXBEGIN is open",
	UnlockTooEarly:    "the transaction has writes that its locks still protect",
	CloseTooEarly:     "the transaction has writes that closing would lose",
	BadIndexArgument:  "bad argument for the index",
	NoWorkingSet:      "no DBFIND on an index came before",
	NoBTree:           "the item has no B-tree",
	BadVersion:        "bad version in a structured argument",
	BadOperator:       "bad operator in a structured argument",
	BadFirstLength:    "bad length of the first value",
	BadWildcard:       "bad wildcard character",
	BadSecondLength:   "bad length of the second value",
	ArgumentTooLong:   "the argument is longer than the item",
	NeedlessArgument2: "a second value for an operator that takes one",
	OtherFailure:      "a failure that IMAGE has no condition for",
}

// Text returns what the condition means.
func (c Condition) Text() string {
	text, known := conditionTexts[c]
	switch path := int(c % 100); {
	case known:
		return text
	case c-Condition(path) == NoMaster && path > 0:
		return fmt.Sprintf("no master entry for path %d", path)
	case c-Condition(path) == AutomaticFull && path > 0:
		return fmt.Sprintf("the automatic master of path %d is full", path)
	default:
		return "unknown condition"
	}
}

func (c Condition) Error() string { return "IMAGE condition " + strconv.Itoa(int(c)) + ": " + c.Text() }

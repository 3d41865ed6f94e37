package engine

import "github.com/dbfind/dbfind/internal/dberr"

// Error is a failure, and is returned by pointer. Its fields are:
//
//	Number     MySQL's error number, a uint16 of its own type
//	SQLState   five characters, such as "23000"
//	Condition  IMAGE's condition, or 0
//	Set, Item  the set or table, and the item, column or index, where they are known
//	Line       the place in a statement or schema, from 1, or 0
//	Column     the same, in characters
//	Message    the cause, and what to do
//
// errors.Is matches its Condition, and the failure of the system that led to it.
// errors.As also accepts a *MySQLError of github.com/go-sql-driver/mysql.
type Error = dberr.Error

// Condition is the first word of the status array: positive for an exceptional
// outcome, negative for a wrong call. errors.Is(err, EndOfChain) tests for one.
type Condition = dberr.Condition

// The conditions.
const (
	BeginningOfFile   = dberr.BeginningOfFile   // 10
	EndOfFile         = dberr.EndOfFile         // 11
	DirectedBeginning = dberr.DirectedBeginning // 12
	DirectedEnd       = dberr.DirectedEnd       // 13
	BeginningOfChain  = dberr.BeginningOfChain  // 14
	EndOfChain        = dberr.EndOfChain        // 15
	Full              = dberr.Full              // 16
	NoEntry           = dberr.NoEntry           // 17
	BaseLocked        = dberr.BaseLocked        // 20
	SetLocked         = dberr.SetLocked         // 22
	SetHasLocks       = dberr.SetHasLocks       // 23
	OtherItemLocked   = dberr.OtherItemLocked   // 24
	EntriesLocked     = dberr.EntriesLocked     // 25
	LockDeadlock      = dberr.LockDeadlock      // 26
	CriticalItem      = dberr.CriticalItem      // 41
	ReadOnlyItem      = dberr.ReadOnlyItem      // 42
	Duplicate         = dberr.Duplicate         // 43
	HasDetails        = dberr.HasDetails        // 44
	BufferTooSmall    = dberr.BufferTooSmall    // 50
	NoMaster          = dberr.NoMaster          // 100, plus the number of the path
	AutomaticFull     = dberr.AutomaticFull     // 300, plus the number of the path
	BadBase           = dberr.BadBase           // -11
	NoCoveringLock    = dberr.NoCoveringLock    // -12
	WrongOpenMode     = dberr.WrongOpenMode     // -14
	BadSet            = dberr.BadSet            // -21
	NoWriteAccess     = dberr.NoWriteAccess     // -23
	AutomaticMaster   = dberr.AutomaticMaster   // -24
	BadMode           = dberr.BadMode           // -31
	ModeUnobtainable  = dberr.ModeUnobtainable  // -32
	BadItem           = dberr.BadItem           // -52
	MissingItem       = dberr.MissingItem       // -53
	CriticalForbidden = dberr.CriticalForbidden // -82
	BadLockCount      = dberr.BadLockCount      // -121
	BadLockOperator   = dberr.BadLockOperator   // -123
	BadLockSet        = dberr.BadLockSet        // -125
	BadLockItem       = dberr.BadLockItem       // -126
	CompoundLockItem  = dberr.CompoundLockItem  // -127
	BadLockValue      = dberr.BadLockValue      // -128
	NoTransaction     = dberr.NoTransaction     // -223
	UnlockTooEarly    = dberr.UnlockTooEarly    // -230
	CloseTooEarly     = dberr.CloseTooEarly     // -232
	BadIndexArgument  = dberr.BadIndexArgument  // -258
	NoWorkingSet      = dberr.NoWorkingSet      // -260
	NoBTree           = dberr.NoBTree           // -426
	BadVersion        = dberr.BadVersion        // -429
	BadOperator       = dberr.BadOperator       // -430
	BadFirstLength    = dberr.BadFirstLength    // -431
	BadWildcard       = dberr.BadWildcard       // -432
	BadSecondLength   = dberr.BadSecondLength   // -433
	ArgumentTooLong   = dberr.ArgumentTooLong   // -434
	NeedlessArgument2 = dberr.NeedlessArgument2 // -446
	OtherFailure      = dberr.OtherFailure      // -9000, where IMAGE has none
)

// DBError returns what the condition of a status means. The error of the call says more.
func DBError(s Status) string { return s.Condition.Text() }

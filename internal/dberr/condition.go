package dberr

import "strconv"

// Condition is the first word of IMAGE's status array: positive for an
// exceptional outcome, negative for a wrong call.
type Condition int

// The conditions in use.
const (
	Full              Condition = 16
	NoEntry           Condition = 17
	Duplicate         Condition = 43
	HasDetails        Condition = 44
	NoMaster          Condition = 100 // plus the number of the path
	AutomaticFull     Condition = 300 // plus the number of the path
	BadSet            Condition = -21
	NoWriteAccess     Condition = -23
	AutomaticMaster   Condition = -24
	BadMode           Condition = -31
	BadItem           Condition = -52
	BadIndexArgument  Condition = -258
	NoBTree           Condition = -426
	BadVersion        Condition = -429
	BadOperator       Condition = -430
	BadFirstLength    Condition = -431
	BadWildcard       Condition = -432
	BadSecondLength   Condition = -433
	ArgumentTooLong   Condition = -434
	NeedlessArgument2 Condition = -446
)

func (c Condition) Error() string { return "IMAGE condition " + strconv.Itoa(int(c)) }

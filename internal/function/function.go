// Package function holds MySQL's scalar and aggregate functions and its casts.
// They work on values alone: those that need the session, or that must not
// evaluate all their arguments, belong to the expression compiler.
package function

import (
	"time"

	"github.com/dbfind/dbfind/internal/value"
)

// Type is what is known of an expression's values before it runs. Kind is
// value.Null where nothing is, as for a parameter, and value.Int for a Uint too.
type Type struct {
	value.Domain
	Scale    int  // decimal places, of a number or of a second
	Unsigned bool // the integer is never negative
	Huge     bool // the number may not fit a signed BIGINT
	JSON     bool // the text is a JSON document
	// Constant is the value of a literal, on which the type of ROUND(x, 2) depends.
	Constant *value.Value
}

// BigintDigits is how many digits a signed BIGINT always holds.
const BigintDigits = 18

// Context is what a function may know besides its arguments. Each place in a
// statement that calls a function has its own for each execution.
type Context struct {
	Now       time.Time       // when the statement began, in UTC
	Collation value.Collation // under which the text arguments compare

	call call
}

// Scalar is a function of one row.
type Scalar struct {
	MinArgs, MaxArgs int  // MaxArgs is Any if there is no limit
	SeesNull         bool // else a NULL argument gives NULL without a call of Eval
	Volatile         bool // equal arguments may give different results within a statement
	Result           func(args []Type) Type
	// Eval must not keep args, which the caller reuses.
	Eval func(c *Context, args []value.Value) (value.Value, error)
}

// Any is the MaxArgs of a function that takes any number of arguments.
const Any = int(^uint(0) >> 1)

// Aggregate is a function of a group of rows. The caller applies DISTINCT and
// ORDER BY. GROUP_CONCAT gets its separator as a last argument; COUNT(*) gets none.
type Aggregate struct {
	MinArgs, MaxArgs int
	SeesNull         bool // else a row with a NULL argument is not added
	Result           func(args []Type) Type
	New              func(c value.Collation) Accumulator
}

// Accumulator gathers one group. Result may be called between calls of Add, as a window does.
type Accumulator interface {
	// Add must not keep args, which the caller reuses.
	Add(args []value.Value) error
	Result() (value.Value, error)
}

package session

import (
	"time"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/expr"
	"github.com/dbfind/dbfind/internal/function"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/value"
)

// Function returns a function of the connection.
func (s *Session) Function(name string, args int) (*function.Scalar, bool) {
	switch name {
	case "version":
		return fact(value.Text, func() value.Value { return value.NewText(infoschema.Version) }), true
	case "user", "current_user", "session_user", "system_user":
		return fact(value.Text, func() value.Value { return value.NewText(s.options.Client.User() + "@%") }), true
	case "connection_id":
		return fact(value.Int, func() value.Value { return value.NewInt(s.options.Client.ID()) }), true
	case "row_count":
		return fact(value.Int, func() value.Value { return value.NewInt(s.previousRowCount) }), true
	case "last_insert_id":
		if args == 0 {
			return fact(value.Int, func() value.Value { return value.NewUint(s.lastInsertID) }), true
		}
		return action(1, s.setLastInsertID), true
	case "sleep":
		return action(1, s.sleep), true
	case "get_lock":
		return action(2, s.getLock), true
	case "release_lock":
		return action(1, s.releaseLock), true
	case "release_all_locks":
		return action(0, func([]value.Value) (value.Value, error) { return value.NewInt(s.releaseLocks()), nil }), true
	case "is_free_lock":
		return action(1, func(args []value.Value) (value.Value, error) { return value.NewBool(holderOf(args[0]).IsNull()), nil }), true
	case "is_used_lock":
		return action(1, func(args []value.Value) (value.Value, error) { return holderOf(args[0]), nil }), true
	}
	return nil, false
}

// fact is a function without arguments, which a statement asks once.
func fact(kind value.Kind, get func() value.Value) *function.Scalar {
	return &function.Scalar{
		Result: func([]function.Type) function.Type { return function.Type{Domain: value.Domain{Kind: kind}} },
		Eval:   func(*function.Context, []value.Value) (value.Value, error) { return get(), nil },
	}
}

// action is a function that gives an integer, and is called wherever it stands.
func action(args int, do func([]value.Value) (value.Value, error)) *function.Scalar {
	f := fact(value.Int, nil)
	f.MinArgs, f.MaxArgs, f.Volatile = args, args, true
	f.Eval = func(_ *function.Context, args []value.Value) (value.Value, error) { return do(args) }
	return f
}

func (s *Session) setLastInsertID(args []value.Value) (value.Value, error) {
	id := args[0]
	if id.Kind() != value.Uint {
		n, ok := expr.WholeNumber(id)
		if !ok {
			return id, dberr.New(dberr.BadArgument, "Incorrect arguments to LAST_INSERT_ID: %s is not a whole number", dberr.Quote(id.String()))
		}
		id = value.NewInt(n)
	}
	s.lastInsertID, s.idWasSet = id.Uint(), true
	return id, nil
}

// seconds reads a time to wait. A negative one is as good as endless.
func seconds(v value.Value) (time.Duration, error) {
	const year = 365 * 24 * time.Hour
	n, err := v.Number()
	if err != nil || n.Sign() < 0 || n.Float() > year.Seconds() {
		return year, err
	}
	return time.Duration(n.Float() * float64(time.Second)), nil
}

func (s *Session) sleep(args []value.Value) (value.Value, error) {
	wait, err := seconds(args[0])
	if n, _ := args[0].Number(); err != nil || n.Sign() < 0 {
		return n, dberr.New(dberr.BadArgument, "Incorrect arguments to SLEEP: give a number of seconds from 0")
	}
	select {
	case <-time.After(wait):
	case <-s.ctx.Done():
	}
	return value.NewInt(0), s.ctx.Err()
}

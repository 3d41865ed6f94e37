// Package dberr holds the one error type of dbfind.
package dberr

import (
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Error is a failure with its MySQL number, its IMAGE condition and its place.
type Error struct {
	Number    Code      // MySQL's error number
	SQLState  string    // five characters, such as "23000"
	Condition Condition // IMAGE's condition word; 0 where there is none
	Set       string    // the data set or table concerned, if any
	Item      string    // the item, column or index concerned, if any
	Line      int       // place in the statement or schema, from 1; 0 if unknown
	Column    int       // counted in characters, from 1
	Message   string    // the cause, and what to do

	cause error
}

// Position is a place in a text.
type Position struct{ Line, Column int }

// New makes an error. A %w verb keeps its operand reachable by errors.Is.
func New(code Code, format string, args ...any) *Error {
	err := fmt.Errorf(format, args...)
	return &Error{Number: code, SQLState: code.state(), Message: err.Error(), cause: errors.Unwrap(err)}
}

// Error starts as MySQL's messages do, because ORMs match on that.
func (e *Error) Error() string {
	return fmt.Sprintf("Error %d (%s): %s", e.Number, e.SQLState, e.detail())
}

func (e *Error) detail() string {
	var b strings.Builder
	if e.Line > 0 {
		fmt.Fprintf(&b, "line %d, column %d: ", e.Line, e.Column)
	}
	b.WriteString(e.Message)
	if e.Condition != 0 {
		fmt.Fprintf(&b, " (IMAGE condition %d)", int(e.Condition))
	}
	return b.String()
}

// Unwrap returns the failure of the system or context that led to e, if any.
func (e *Error) Unwrap() error { return e.cause }

// Is matches the Condition of e. NoMaster and AutomaticFull match on any path.
func (e *Error) Is(target error) bool {
	c, ok := target.(Condition)
	return ok && c != 0 && (c == e.Condition || (c == NoMaster || c == AutomaticFull) && c/100 == e.Condition/100)
}

// At makes an error that has a place in a text.
func At(p Position, code Code, format string, args ...any) *Error {
	e := New(code, format, args...)
	e.Line, e.Column = p.Line, p.Column
	return e
}

// Image makes an error that has an IMAGE condition.
func Image(c Condition, code Code, format string, args ...any) *Error {
	e := New(code, format, args...)
	e.Condition = c
	return e
}

// Place gives err a position unless it has a closer one already.
func Place(err error, p Position) error {
	return amend(err, func(e *Error) {
		if e.Line == 0 {
			e.Line, e.Column = p.Line, p.Column
		}
	})
}

// In names the set and item of err unless it names them already.
func In(err error, set, item string) error {
	return amend(err, func(e *Error) {
		if e.Set == "" {
			e.Set = set
		}
		if e.Item == "" {
			e.Item = item
		}
	})
}

// Prefix puts context in front of the message of err.
func Prefix(err error, format string, args ...any) error {
	return amend(err, func(e *Error) { e.Message = fmt.Sprintf(format, args...) + ": " + e.Message })
}

// amend changes a copy, since an error may be shared by a cached plan.
func amend(err error, change func(*Error)) error {
	e, ok := errors.AsType[*Error](err)
	if !ok {
		return err
	}
	amended := *e
	change(&amended)
	return &amended
}

// Has reports whether err has the given number.
func Has(err error, code Code) bool {
	e, ok := errors.AsType[*Error](err)
	return ok && e.Number == code
}

// Quote shows a user's text in a message: escaped, and abridged if long.
func Quote(text string) string {
	const most = 60
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*q…", most, text)
	}
	return strconv.Quote(text)
}

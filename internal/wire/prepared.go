package wire

import (
	"context"
	"math"
	"slices"

	"github.com/dolthub/vitess/go/mysql"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/session"
)

const maxStatements = 4096

var errMalformed = dberr.New(dberr.MalformedPacket, "Malformed communication packet")

// statement is a prepared one.
type statement struct {
	text   string
	script *session.Script
	types  []byte // two bytes for each parameter; a client sends them only when they change

	long    map[uint64][]byte // the values that came ahead of the execution, by parameter
	longErr error             // those get no answer, so the execution reports it
}

func (c *connection) describe(text string) (script *session.Script, columns []column, err error) {
	if script, err = c.session.Prepare(text); err != nil {
		return nil, nil, err
	}
	err = c.watched(text, func(ctx context.Context) error {
		planned, err := c.session.Describe(ctx, script)
		columns = columnsOf(planned, nil)
		return err
	})
	return script, columns, err
}

func (c *connection) prepare(text string) error {
	script, columns, err := c.describe(text)
	switch {
	case err != nil:
		return err
	case script.Statements() > 1:
		return dberr.New(dberr.Syntax, "the text has %d statements; prepare one at a time", script.Statements())
	case script.Slots > math.MaxUint16:
		return dberr.New(dberr.TooManyParams, "Prepared statement contains too many placeholders; the protocol carries %d", math.MaxUint16)
	case len(columns) > math.MaxUint16:
		return dberr.New(dberr.TooManyColumns, "Too many columns; the protocol carries %d", math.MaxUint16)
	case len(c.statements) >= maxStatements:
		return dberr.New(dberr.TooManyStatements, "Can't create more than %d prepared statements on a connection; close those that are done with", maxStatements)
	}
	c.lastStatement++
	c.statements[c.lastStatement] = &statement{text: text, script: script, long: map[uint64][]byte{}}
	b := le.AppendUint32(append(c.out.start(), mysql.OKPacket), c.lastStatement)
	b = le.AppendUint16(le.AppendUint16(b, uint16(len(columns))), uint16(script.Slots))
	c.out.send(append(b, 0, 0, 0)) // a filler, and no warnings
	c.sendColumns(slices.Repeat([]column{placeholder}, script.Slots))
	c.sendColumns(columns)
	return nil
}

// usePrepared carries out the commands that start with the number of a statement.
func (c *connection) usePrepared(r request, f *fields) error {
	id := uint32(f.uint(4))
	s := c.statements[id]
	if s == nil {
		return dberr.New(dberr.UnknownStatement, "Unknown prepared statement handler (%d)", id)
	}
	if r.command() == mysql.ComStmtSendLongData {
		c.addLongData(s, f, r.tooLarge)
		return nil
	}
	defer c.dropLongData(s)
	switch r.command() {
	case mysql.ComStmtClose:
		delete(c.statements, id)
		return nil
	case mysql.ComStmtReset:
		return c.confirm(nil)
	}
	// A client that asks for a cursor here sees from the answer that it got the rows at once.
	f.bytes(1 + 4)
	args, err := s.readArgs(f)
	if err != nil {
		return err
	}
	return c.run(s.text, s.script, args, appendBinaryRow)
}

func (c *connection) addLongData(s *statement, f *fields, tooLarge bool) {
	switch param := f.uint(2); {
	case f.short || param >= uint64(s.script.Slots):
		s.longErr = errMalformed
	case tooLarge || c.longBytes+len(f.rest) > c.limits.Packet:
		s.longErr = c.tooLarge()
	default:
		s.long[param] = append(s.long[param], f.rest...)
		c.longBytes += len(f.rest)
	}
}

func (c *connection) dropLongData(s *statement) {
	for _, data := range s.long {
		c.longBytes -= len(data)
	}
	clear(s.long)
	s.longErr = nil
}

package wire

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/dolthub/vitess/go/mysql"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/syntax"
)

const comStatistics = 0x09

// answer carries out a request. It fails only if the connection cannot go on.
func (c *connection) answer(r request) (err error) {
	defer func() {
		if caught := recover(); caught != nil {
			err = dberr.Panic(caught)
		}
	}()
	c.server.commands.Add(1)
	c.out.sequence = r.sequence
	c.allowWriting(c.limits.Query + lastWords)
	if err := c.dispatch(r); errors.Is(err, errLeft) {
		return err
	} else if err != nil && r.expectsAnswer() {
		c.knowsWhy = errors.Is(err, context.Cause(c.ctx))
		c.sendError(err)
	}
	return c.out.Flush()
}

func (c *connection) tooLarge() error {
	return dberr.New(dberr.PacketTooLarge, "Got a packet bigger than 'max_allowed_packet' bytes, which is %d; send less at a time", c.limits.Packet)
}

func (c *connection) dispatch(r request) error {
	f := &fields{rest: r.payload}
	command := f.uint(1)
	if r.tooLarge && r.expectsAnswer() {
		return c.tooLarge()
	}
	switch command {
	case mysql.ComQuery:
		return c.query(string(f.rest))
	case mysql.ComPrepare:
		return c.prepare(string(f.rest))
	case mysql.ComStmtExecute, mysql.ComStmtSendLongData, mysql.ComStmtReset, mysql.ComStmtClose:
		return c.usePrepared(r, f)
	case mysql.ComPing:
		return c.confirm(nil)
	case mysql.ComInitDB:
		return c.confirm(c.session.Use(string(f.rest)))
	case mysql.ComResetConnection:
		return c.confirm(c.openSession())
	case mysql.ComFieldList:
		return c.listFields(string(f.rest))
	case mysql.ComSetOption:
		return c.setOption(f)
	case comStatistics:
		s := c.server
		c.out.send(fmt.Appendf(nil, "Uptime: %d  Threads: %d  Questions: %d", s.uptime(), s.connected(), s.commands.Load()))
		return nil
	default:
		return dberr.New(dberr.UnknownCommand, "Unknown command: dbfind does not have command %d of the protocol", command)
	}
}

func (c *connection) confirm(err error) error {
	if err == nil {
		c.sendOK(0, 0, false)
	}
	return err
}

// listFields gives the columns of a table, which a shell completes names from.
func (c *connection) listFields(request string) error {
	table, pattern, _ := strings.Cut(request, "\x00")
	if pattern = strings.TrimSuffix(pattern, "\x00"); pattern != "" && pattern != "%" {
		return dberr.New(dberr.Unsupported, "a list of fields takes no pattern; use SHOW COLUMNS … LIKE")
	}
	_, columns, err := c.describe("SELECT * FROM " + syntax.QuoteName(table))
	if err != nil {
		return err
	}
	for i := range columns {
		columns[i].table = table
		c.out.send(append(columns[i].appendDefinition(c.out.start()), mysql.NullValue)) // in place of a default
	}
	c.sendEnd(false)
	return nil
}

func (c *connection) setOption(f *fields) error {
	const manyStatements, oneStatement = 0, 1
	switch option := f.uint(2); {
	case f.short || option > oneStatement:
		return errMalformed
	case option == manyStatements:
		c.capabilities |= mysql.CapabilityClientMultiStatements
	default:
		c.capabilities &^= mysql.CapabilityClientMultiStatements
	}
	c.sendEnd(false)
	return nil
}

package wire

import (
	"errors"
	"fmt"
	"strings"

	"github.com/dolthub/vitess/go/mysql"

	"github.com/dbfind/dbfind/internal/dberr"
)

func (c *connection) can(capability uint32) bool { return c.capabilities&capability != 0 }

// status returns the flags that end each answer.
func (c *connection) status(more bool) (flags uint16) {
	if c.session.Autocommits() {
		flags |= mysql.ServerStatusAutocommit
	}
	if c.session.Caller().InTransaction() {
		flags |= mysql.ServerInTransaction
	}
	if more {
		flags |= mysql.ServerMoreResultsExists
	}
	return flags
}

// sendOK ends a statement that gives no rows. More says that another result follows.
func (c *connection) sendOK(affected, insertID uint64, more bool) {
	c.sendOutcome(mysql.OKPacket, affected, insertID, more)
}

func (c *connection) sendOutcome(kind byte, affected, insertID uint64, more bool) {
	const warnings = 0
	b := appendLength(appendLength(append(c.out.start(), kind), affected), insertID)
	c.out.send(le.AppendUint16(le.AppendUint16(b, c.status(more)), warnings))
}

// sendEnd ends a list of rows.
func (c *connection) sendEnd(more bool) {
	if c.can(mysql.CapabilityClientDeprecateEOF) {
		c.sendOutcome(mysql.EOFPacket, 0, 0, more)
	} else {
		c.out.send(le.AppendUint16(append(c.out.start(), mysql.EOFPacket, 0, 0), c.status(more)))
	}
}

func (c *connection) sendColumns(columns []column) {
	for i := range columns {
		c.out.send(columns[i].appendDefinition(c.out.start()))
	}
	if len(columns) > 0 && !c.can(mysql.CapabilityClientDeprecateEOF) {
		c.sendEnd(false)
	}
}

func (c *connection) sendError(err error) {
	e, ok := errors.AsType[*dberr.Error](err)
	if !ok {
		e = dberr.New(dberr.Internal, "%v", err)
	}
	// Other messages may quote a statement, and so a password in it.
	if e.Number == dberr.Internal || e.Number == dberr.Storage {
		c.log.Error("statement failed", "error", e)
	} else {
		c.log.Debug("statement failed", "number", int(e.Number))
	}
	b := le.AppendUint16(append(c.out.start(), mysql.ErrPacket), uint16(e.Number))
	// The client puts the number and the state in front itself.
	message := strings.TrimPrefix(e.Error(), fmt.Sprintf("Error %d (%s): ", e.Number, e.SQLState))
	c.out.send(append(b, "#"+e.SQLState+message...))
}

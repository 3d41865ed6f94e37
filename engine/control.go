package engine

import (
	"cmp"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// override is what DBCONTROL made of a stored flag.
type override uint8

const (
	asStored override = iota
	turnedOn
	turnedOff
)

func (o override) of(stored bool) bool { return o == turnedOn || o == asStored && stored }

// control is what DBCONTROL has set for one open.
type control struct {
	bTreeMode1, criticalUpdate override
	wildcard                   byte
}

// settings returns BTREEMODE1 and the wildcard as a catalog stores them, overlaid with this caller's DBCONTROL.
func (b *Base) settings(c *core.Catalog) index.Settings {
	flags := c.Schema.Flags
	return index.Settings{BTreeMode1: b.control.bTreeMode1.of(flags.BTreeMode1), Wildcard: cmp.Or(b.control.wildcard, flags.Wildcard, '@')}
}

func (b *Base) updatesCritical(c *core.Catalog) bool {
	stored := c.Schema.Flags.CriticalUpdate
	return stored != schema.CriticalDisallowed && b.mode != updateOnly && b.control.criticalUpdate.of(stored == schema.CriticalOn)
}

// DBControl overrides a stored flag for this caller. Mode 5 turns critical item
// update on, and 6 off. Mode 15 turns BTREEMODE1 on, and 16 off. In mode 15 a
// qualifier that does not start with a blank or NUL sets the wildcard.
func (b *Base) DBControl(qualifier string, mode int) (Status, error) {
	return Status{call: dbControl, mode: mode}.after(b.reading(func(tx *core.Tx) error {
		switch mode {
		case 5:
			if tx.Catalog().Schema.Flags.CriticalUpdate == schema.CriticalDisallowed {
				return dberr.Image(CriticalForbidden, dberr.NotWritable, "the database disallows critical item update; its creator can change that with SetFlags")
			}
			b.control.criticalUpdate = turnedOn
		case 6:
			b.control.criticalUpdate = turnedOff
		case 15:
			if qualifier != "" && qualifier[0] != ' ' && qualifier[0] != 0 {
				if err := checkWildcard(qualifier[0]); err != nil {
					return err
				}
				b.control.wildcard = qualifier[0]
			}
			b.control.bTreeMode1 = turnedOn
		case 16:
			b.control.bTreeMode1 = turnedOff
		default:
			return badMode("DBCONTROL has no mode %d; use 5, 6, 15 or 16, and SetBTree and SetFlags for 13 and 14", mode)
		}
		return nil
	}))
}

func checkWildcard(c byte) error {
	if c <= ' ' || c > '~' {
		return dberr.Image(BadWildcard, dberr.BadArgument, "the byte %d cannot be the wildcard; use a printable ASCII character", c)
	}
	return nil
}

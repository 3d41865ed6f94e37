package engine

import (
	"cmp"

	"github.com/dbfind/dbfind/index"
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

// Settings returns BTREEMODE1 and the wildcard as a catalog stores them, overlaid with this caller's DBCONTROL.
func (b *Base) Settings(c *Catalog) index.Settings {
	flags := c.Schema.Flags
	return index.Settings{BTreeMode1: b.control.bTreeMode1.of(flags.BTreeMode1), Wildcard: cmp.Or(b.control.wildcard, flags.Wildcard, '@')}
}

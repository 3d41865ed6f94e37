package engine

import (
	"context"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
)

// CallerOf returns the transaction state that SQL shares with a Base. It is for dbfind's own packages.
func CallerOf(b *Base) *core.Caller { return &b.caller }

// calls gives a Caller what it needs of its Base, without exporting that from Base.
type calls struct{ b *Base }

func (c calls) TakeTurn(ctx context.Context, span core.Span) (*core.Tx, error) {
	return c.b.takeTurn(ctx, span)
}

func (c calls) ForgetCurrent()                                { c.b.forgetCurrent() }
func (c calls) Settings(catalog *core.Catalog) index.Settings { return c.b.settings(catalog) }
func (c calls) Reset() error                                  { return c.b.reset() }

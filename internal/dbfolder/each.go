package dbfolder

import (
	"context"

	"github.com/dbfind/dbfind/internal/core"
)

// Each visits the records of a set in order, and returns how many it got past. Progress may be nil.
func Each(ctx context.Context, tx *core.Tx, set *core.Set, progress func(name string, done, total int64), visit func(record string) error) (count int64, err error) {
	tally, err := tx.Tally(set)
	for number := uint64(0); err == nil; count++ {
		if count%4096 == 0 && progress != nil {
			progress(set.Table, count, int64(tally.Entries))
		}
		var record string
		if number, record, err = tx.Serial(set, number, false); number == 0 {
			break
		}
		if err = visit(record); err != nil {
			break
		}
		err = ctx.Err()
	}
	return count, err
}

package store

import (
	"context"
	"encoding/binary"
	"fmt"

	"github.com/dbfind/dbfind/internal/dberr"
)

// Stored returns the commit that v began from as the next Open would find it, without
// what is kept in memory. It is valid as long as v is, and must not be closed.
func (v *View) Stored() *View {
	const mostCacheBytes = 64 << 20
	own := v.version
	cold := &version{number: own.number, snapshot: own.snapshot, shelf: &shelf{}, cache: newCache(min(own.cache.budget, mostCacheBytes))}
	return &View{store: v.store, version: cold.hold()}
}

// Survey reads all that is stored, which tests its checksums, and returns the spaces
// that hold anything. Pages are tested too; entries are tested by reading them.
func (v *View) Survey(ctx context.Context) (spaces []Space, err error) {
	err = v.version.each(nil, nil, func(key, value []byte) error {
		if len(key) < prefixSize {
			return errMalformed("the key %X is in no space", key)
		}
		space := Space(binary.BigEndian.Uint32(key))
		if len(spaces) == 0 || spaces[len(spaces)-1] != space {
			spaces = append(spaces, space)
		}
		if key[prefixSize-1] == pageTag {
			if err := v.version.surveyPage(space, key[prefixSize:], page(frozen(value))); err != nil {
				return err
			}
		}
		return ctx.Err()
	})
	return spaces, err
}

func (v *version) surveyPage(space Space, name []byte, p page) error {
	if len(name) != 8 || !p.isWellFormed() {
		return errMalformed("page %X of space %d is malformed", name, space)
	}
	for slot := range pageSlots {
		if _, overflows := p.slot(slot); !overflows {
			continue
		}
		number, found := binary.BigEndian.Uint64(name)*pageSlots+uint64(slot), false
		if err := use(v.snapshot, space.numberKey(overflowTag, number), func([]byte) { found = true }); err != nil {
			return err
		}
		if !found {
			return errMalformed("record %d of space %d is lost", number, space)
		}
	}
	return nil
}

func (p page) isWellFormed() bool {
	if len(p) < pageHeaderSize {
		return false
	}
	start := pageHeaderSize
	for slot := range pageSlots {
		if p.end(slot) < start {
			return false
		}
		start = p.end(slot)
	}
	return start == len(p)
}

func errMalformed(format string, args ...any) error {
	return dberr.New(dberr.Storage, "the database is damaged (%s); restore it from a backup", fmt.Sprintf(format, args...))
}

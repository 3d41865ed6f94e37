package store

import (
	"slices"

	"github.com/cockroachdb/pebble/v2"
)

// batcher applies any number of writes that need not be atomic, a few megabytes at a time.
type batcher struct {
	store  *Store
	writes []write
	bytes  int
	held   int // bytes written since the disk failed, which Pebble keeps in memory
}

func (b *batcher) add(key []byte, value string) error {
	const batchBytes = 2 << 20
	b.writes = append(b.writes, write{key: slices.Clone(key), value: value})
	if b.bytes += len(key) + len(value); b.bytes > batchBytes {
		return b.flush()
	}
	return nil
}

func (b *batcher) flush() error {
	// So much lets a database open for reading on a full disk, unless it has a large transaction to undo.
	const mostHeld = 32 << 20
	if cause := b.store.files.cause(); cause != nil {
		if b.held += b.bytes; b.held > mostHeld {
			return storageError(cause)
		}
	}
	applied, err := b.store.apply([]edit{{writes: b.writes}}, pebble.NoSync)
	if b.writes, b.bytes = b.writes[:0], 0; err != nil {
		return err
	}
	return storageError(applied.Close())
}

package store

import (
	"fmt"
	"math"
	"time"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/bloom"
)

// pebbleFormat is pinned, so that a newer Pebble does not change users' files.
const pebbleFormat = pebble.FormatValueSeparation

// pebbleOptions gives Pebble some bytes for its memory tables and its own cache together.
func pebbleOptions(files *guard, bytes int64) *pebble.Options {
	o := &pebble.Options{
		FormatMajorVersion:          pebbleFormat,
		CacheSize:                   bytes,
		MemTableSize:                uint64(min(max(bytes/4, 256<<10), 64<<20)),
		MemTableStopWritesThreshold: 4,
		L0StopWritesThreshold:       math.MaxInt32, // keepPace does that
		L0CompactionThreshold:       12,            // spares a load compactions, at a cost to the reads that miss the cache
		LBaseMaxBytes:               256 << 20,
		Logger:                      quietLogger{},
		EventListener: &pebble.EventListener{
			DataCorruption: func(pebble.DataCorruptionInfo) {}, // the read returns it, where the default would end the process
			BackgroundError: func(err error) {
				if files.failure() != nil {
					time.Sleep(20 * time.Millisecond) // Pebble tries again at once, for ever
				}
				_ = files.fail(err)
			},
		},
	}
	o.TargetFileSizes[0] = 8 << 20
	for i := range o.Levels {
		o.Levels[i].FilterPolicy = bloom.FilterPolicy(10)
		o.Levels[i].BlockSize, o.Levels[i].IndexBlockSize = 1<<10, 16<<10 // so that a block is mostly one page, or one leaf
	}
	// Leaves and pages are dense already, and a read that misses the cache should cost little more than the disk does.
	o.ApplyCompressionSettings(func() pebble.DBCompressionSettings { return pebble.DBCompressionNone })
	return o
}

// quietLogger keeps Pebble off the host program's standard error, and from ending it.
type quietLogger struct{}

func (quietLogger) Infof(string, ...any)  {}
func (quietLogger) Errorf(string, ...any) {}

// Fatalf must not return: Pebble would go on as if all were well.
func (quietLogger) Fatalf(format string, args ...any) { panic(fmt.Errorf(format, args...)) }

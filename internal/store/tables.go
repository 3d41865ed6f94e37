package store

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/sstable"
	"github.com/cockroachdb/pebble/v2/vfs"
)

// tables follows Pebble's files, and maps those that are read, as far as a share of the cache lasts.
// It is the file system that Pebble sees, so as to close a file before that removes it.
type tables struct {
	vfs.FS
	db      *pebble.DB
	dir     string
	options sstable.ReaderOptions
	cache   *cache

	flushed atomic.Uint64 // the last sequence number that has left the memory tables
	changed atomic.Bool   // since the list was made
	list    atomic.Pointer[tableList]
	listing sync.Mutex

	mu     sync.Mutex // a reader only tries it
	byPath map[string]*table
	open   int
}

// tableList is the tables of one moment. They hold all writes up to a sequence number.
type tableList struct {
	flushed uint64
	runs    []tableRun // the newest first
}

// tableRun is tables in the order of their keys.
type tableRun []*table

// holder returns the first table that may have a key, or nil.
func (r tableRun) holder(key string) *table {
	from, to := 0, len(r)
	for from < to {
		if middle := (from + to) / 2; r[middle].high < key {
			from = middle + 1
		} else {
			to = middle
		}
	}
	// A table's last key may be only the end of a deleted range, and the first key of the next.
	if from+1 < len(r) && r[from+1].low == key {
		from++
	}
	if from == len(r) || key < r[from].low {
		return nil
	}
	return r[from]
}

// attach makes Pebble tell of its tables, and note the keys of their blocks.
func (t *tables) attach(o *pebble.Options) {
	o.FS, o.BlockPropertyCollectors = t, []func() pebble.BlockPropertyCollector{newBlockKeys}
	o.EventListener.FlushEnd = func(flush pebble.FlushInfo) {
		for i := 0; i < len(flush.Output) && flush.Err == nil; i++ {
			t.flushed.Store(max(t.flushed.Load(), uint64(flush.Output[i].LargestSeqNum)))
		}
		t.changed.Store(true)
	}
	complete := o.Clone()
	complete.EnsureDefaults()
	t.options = complete.MakeReaderOptions()
	t.changed.Store(true)
}

// current returns a list, or nil. An outdated one is still right, but serves fewer reads.
func (t *tables) current() *tableList {
	if t.changed.Load() && t.listing.TryLock() {
		defer t.listing.Unlock()
		t.changed.Store(false)
		t.refresh()
	}
	return t.list.Load()
}

func (t *tables) refresh() {
	flushed := t.flushed.Load()    // before the tables, which then hold no less
	levels, err := t.db.SSTables() // without t.mu, since it may wait for a Remove
	if !t.mu.TryLock() {
		t.changed.Store(true)
		return
	}
	defer t.mu.Unlock()
	// A virtual table is a part of a file. Pebble makes none with our options.
	if err != nil || slices.ContainsFunc(slices.Concat(levels...), func(info pebble.SSTableInfo) bool { return info.Virtual }) {
		t.list.Store(nil)
		return
	}
	t.list.Store(&tableList{flushed, t.runsOf(levels)})
}

// runsOf makes some tables the known ones.
func (t *tables) runsOf(levels [][]pebble.SSTableInfo) (runs []tableRun) {
	gone := t.byPath
	t.byPath = make(map[string]*table, len(gone))
	slices.Reverse(levels[0]) // which is by age
	for depth, level := range levels {
		for i := range level {
			one := t.known(&level[i], gone)
			// The tables of the first level may overlap, and those of the others do not.
			if last := len(runs) - 1; i > 0 && depth > 0 {
				runs[last] = append(runs[last], one)
			} else {
				runs = append(runs, tableRun{one})
			}
		}
	}
	for _, one := range gone {
		t.unmap(one)
	}
	return runs
}

// known moves a table here from the earlier ones, or describes it anew.
func (t *tables) known(info *pebble.SSTableInfo, earlier map[string]*table) *table {
	const bytesPerRead = 1 << 20 // mapping them costs about as much as one read through Pebble
	path := t.PathJoin(t.dir, info.BackingSSTNum.String()+tableSuffix)
	one := earlier[path]
	if delete(earlier, path); one == nil {
		one = &table{path: path, low: string(info.Smallest.UserKey), high: string(info.Largest.UserKey)}
		one.patience.Store(int64(info.Size / bytesPerRead))
	}
	t.byPath[path] = one
	return one
}

// mapOf returns the map of a table, or nil while it has none.
func (t *tables) mapOf(one *table) *tableMap {
	const mostOpen, retryAfter = 500, 1 << 14
	if m := one.mapped.Load(); m != nil || one.patience.Add(-1) >= 0 || !t.mu.TryLock() {
		return m
	}
	defer t.mu.Unlock()
	if t.byPath[one.path] != one || one.mapped.Load() != nil {
		return one.mapped.Load()
	}
	one.patience.Store(retryAfter)
	if t.open == mostOpen || !t.cache.mayLend(0) {
		return nil
	}
	m, err := mapTable(t.FS, one.path, t.options)
	if err != nil {
		return nil // Pebble will meet the cause too, and name it
	}
	if !t.cache.mayLend(m.memory()) {
		m.close()
		return nil
	}
	t.open++
	t.cache.lend(m.memory())
	one.mapped.Store(m)
	return m
}

// unmap needs t.mu.
func (t *tables) unmap(one *table) {
	if m := one.mapped.Swap(nil); m != nil {
		m.close()
		t.open--
		t.cache.lend(-m.memory())
	}
}

// Remove closes the file first, since Windows removes no open one and Unix would keep its space.
func (t *tables) Remove(path string) error {
	if isTable(path) {
		t.mu.Lock()
		defer t.mu.Unlock()
		if one := t.byPath[path]; one != nil {
			t.unmap(one)
			delete(t.byPath, path)
		}
		t.changed.Store(true) // the event of a compaction comes before its tables can be listed
	}
	return t.FS.Remove(path)
}

func (t *tables) close() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, one := range t.byPath {
		t.unmap(one)
	}
}

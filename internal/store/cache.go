package store

import (
	"sync"
	"sync/atomic"
)

const (
	cachedOverhead = 96 // bytes of bookkeeping for each item
	firstLeafID    = 1 << 63
	pageClasses    = 4096
)

// cacheKey names a page by its number, or the block of a leaf by its id.
type cacheKey struct {
	space  Space
	number uint64
}

func (k cacheKey) hash() uint64 {
	return k.number + uint64(k.space)*0x9E3779B1 + k.number>>63*0x5bd1e995
}

func (k cacheKey) isLeaf() bool { return k.number >= firstLeafID }

// lives are what a use gives. A byte of a leaf serves several times as many rows as a byte of a page.
func (k cacheKey) lives() int32 {
	if k.isLeaf() {
		return 4
	}
	return 1
}

type cacheItem struct {
	key  cacheKey
	data string
}

type cached struct {
	cacheItem
	// since is the version from which on a page holds, or how many bytes of notes a block includes.
	since uint64
	lives atomic.Int32 // times that the hand may yet pass it
	next  atomic.Pointer[cached]
}

// cache holds the newest contents of pages and leaves. A commit puts its pages
// here before any reader can see its version, so a cached page is right for
// every version from that one on. It is a hash table of its own because a
// lookup, made for each row, must take no lock.
type cache struct {
	buckets atomic.Pointer[[]atomic.Pointer[cached]]
	budget  int64
	used    atomic.Int64
	pinned  atomic.Int64 // what the directories take of the budget
	lent    atomic.Int64 // and the shortcut
	leafIDs atomic.Uint64

	// Pages and leaves are remembered apart, or the many pages would make the cache forget each leaf before its second use.
	refusedPages, refusedLeaves *refusals

	mu    sync.Mutex
	items int
	hand  int // the bucket where eviction goes on
	// written is, for each class of pages, the last version that changed one.
	// It tells a reader whether the page that it fetched is still the newest.
	written [pageClasses]uint64
}

func newCache(bytes int64) *cache {
	c := &cache{budget: bytes, refusedPages: newRefusals(bytes, 4), refusedLeaves: newRefusals(bytes, 1)}
	c.clear(0)
	return c
}

// clear forgets everything, as a version changes pages that it does not name.
func (c *cache) clear(version uint64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.buckets.Store(new(make([]atomic.Pointer[cached], 64)))
	c.items, c.hand = 0, 0
	c.used.Store(0)
	for i := range c.written {
		c.written[i] = version
	}
}

func (c *cache) newLeafID() uint64 { return firstLeafID + c.leafIDs.Add(1) }

func (c *cache) room() int64 { return c.budget - c.used.Load() - c.pinned.Load() - c.lent.Load() }

func (c *cache) mayLend(bytes int64) bool { return c.lent.Load()+bytes < c.budget/4 }

// lend gives the shortcut some of the budget, or takes it back.
func (c *cache) lend(bytes int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.lent.Add(bytes)
	c.makeRoom(0)
}

func (c *cache) hasRoom() bool { return c.room() > c.budget/64 }

// admits lets a page or a leaf into a full cache only if it was turned away lately. So a new working set gets
// in after a few uses, while neither a large scan nor reads that scatter over far more than the cache flush it.
func (c *cache) admits(key cacheKey) bool {
	refused := c.refusedPages
	if key.isLeaf() {
		refused = c.refusedLeaves
	}
	return c.hasRoom() || refused.relents(key)
}

func (c *cache) bucket(key cacheKey) *atomic.Pointer[cached] {
	buckets := *c.buckets.Load()
	return &buckets[key.hash()&uint64(len(buckets)-1)]
}

func (c *cache) get(key cacheKey) *cached {
	for item := c.bucket(key).Load(); item != nil; item = item.next.Load() {
		if item.key == key {
			if lives := key.lives(); item.lives.Load() != lives {
				item.lives.Store(lives)
			}
			return item
		}
	}
	return nil
}

// offerPage caches a page that was read at a version, unless it may be outdated.
func (c *cache) offerPage(key cacheKey, p page, version uint64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if written := c.written[key.hash()%pageClasses]; written <= version {
		c.put(cacheItem{key, string(p)}, written)
	}
}

// offerLeaf caches a block, unless one with more of the leaf's notes is there.
func (c *cache) offerLeaf(key cacheKey, b block, applied int) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if old := c.get(key); old == nil || old.since < uint64(applied) {
		c.put(cacheItem{key, string(b)}, uint64(applied))
	}
}

// follow takes in what an edit has written for a version.
func (c *cache) follow(e *edit, version uint64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, item := range e.cached {
		if item.key.isLeaf() {
			c.put(item, 0)
		} else {
			// A load must not drive out the leaves, which it will need again.
			if c.written[item.key.hash()%pageClasses] = version; !e.bulk && c.admits(item.key) || c.get(item.key) != nil {
				c.put(item, version)
			}
		}
	}
	for _, key := range e.outdated {
		c.remove(key)
	}
}

func (c *cache) put(item cacheItem, since uint64) {
	c.remove(item.key)
	size := int64(len(item.data) + cachedOverhead)
	if c.makeRoom(size); c.room() < size {
		return
	}
	if c.items++; 2*c.items > len(*c.buckets.Load()) {
		c.grow()
	}
	link(c.bucket(item.key), item, since)
	c.used.Add(size)
}

func (c *cache) makeRoom(size int64) {
	for c.items > 0 && c.room() < size {
		c.evict()
	}
}

func link(bucket *atomic.Pointer[cached], item cacheItem, since uint64) {
	added := &cached{cacheItem: item, since: since}
	added.next.Store(bucket.Load())
	added.lives.Store(1)
	bucket.Store(added)
}

// grow copies the items, since readers may be in the middle of the old chains.
func (c *cache) grow() {
	old := *c.buckets.Load()
	buckets := make([]atomic.Pointer[cached], 2*len(old))
	for i := range old {
		for item := old[i].Load(); item != nil; item = item.next.Load() {
			link(&buckets[item.key.hash()&uint64(len(buckets)-1)], item.cacheItem, item.since)
		}
	}
	c.buckets.Store(&buckets)
}

func (c *cache) remove(key cacheKey) {
	for at := c.bucket(key); at.Load() != nil; at = &at.Load().next {
		if item := at.Load(); item.key == key {
			at.Store(item.next.Load())
			c.items--
			c.used.Add(-int64(len(item.data) + cachedOverhead))
			return
		}
	}
}

// evict moves the hand by a bucket, and drops what has gone unused for its lives.
func (c *cache) evict() {
	buckets := *c.buckets.Load()
	c.hand = (c.hand + 1) % len(buckets)
	for item := buckets[c.hand].Load(); item != nil; item = item.next.Load() {
		if item.lives.Add(-1) < 0 {
			c.remove(item.key)
		}
	}
}

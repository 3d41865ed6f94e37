package store

import "sync"

const (
	cacheShards    = 16
	stampsPerShard = 256
	cachedOverhead = 96 // bytes of map entry for each page
)

// pageCache holds the newest contents of pages, and from which version on they
// hold. A commit puts its pages here before any reader can see its version, so
// a cached page is right for every version from that one on.
type pageCache [cacheShards]cacheShard

type cacheShard struct {
	mu    sync.Mutex
	pages map[pageID]cachedPage
	room  int64
	// written is, for each class of pages, the last version that changed one.
	// It tells a reader whether the page that it fetched is still the newest.
	written [stampsPerShard]uint64
}

type cachedPage struct {
	page  page
	since uint64
}

func newPageCache(bytes int64) *pageCache {
	var c pageCache
	for i := range c {
		c[i].pages, c[i].room = map[pageID]cachedPage{}, bytes/cacheShards
	}
	return &c
}

// lock returns the locked shard of a page, and the stamp of its class.
func (c *pageCache) lock(id pageID) (*cacheShard, *uint64) {
	hash := id.number + uint64(id.space)*0x9E3779B1
	shard := &c[hash%cacheShards]
	shard.mu.Lock()
	return shard, &shard.written[hash/cacheShards%stampsPerShard]
}

func (c *pageCache) get(id pageID, version uint64) (page, bool) {
	shard, _ := c.lock(id)
	cached, ok := shard.pages[id]
	shard.mu.Unlock()
	return cached.page, ok && cached.since <= version
}

// offer caches a page that was read at version, unless it may be outdated.
func (c *pageCache) offer(id pageID, p page, version uint64) {
	shard, written := c.lock(id)
	defer shard.mu.Unlock()
	if *written <= version {
		shard.put(id, cachedPage{p, *written})
	}
}

// write records that version changes a page.
func (c *pageCache) write(id pageID, p page, version uint64) {
	shard, written := c.lock(id)
	defer shard.mu.Unlock()
	*written = version
	shard.put(id, cachedPage{p, version})
}

// put evicts in map order, which is random: unlike least-recently-used, that
// costs a hit nothing, and one large scan does not flush everything.
func (s *cacheShard) put(id pageID, cached cachedPage) {
	s.evict(id)
	s.pages[id] = cached
	s.room -= int64(len(cached.page) + cachedOverhead)
	if s.room >= 0 {
		return
	}
	for victim := range s.pages {
		if s.evict(victim); s.room >= 0 {
			return
		}
	}
}

func (s *cacheShard) evict(id pageID) {
	if old, ok := s.pages[id]; ok {
		s.room += int64(len(old.page) + cachedOverhead)
		delete(s.pages, id)
	}
}

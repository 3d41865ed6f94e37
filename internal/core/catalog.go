package core

import (
	"cmp"
	"encoding/binary"
	"encoding/json"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/store"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// Three spaces belong to the database itself. Every other holds a set or a tree.
const (
	generationSpace store.Space = iota // record 1 is the generation of the catalog
	catalogSpace                       // record 1 is a storedCatalog, as JSON
	FactSpace                          // record n is the tally of set n, or the flags of tree n
	firstUserSpace
)

// Catalog is the definition of a database at one moment. It never changes, and must not be changed.
type Catalog struct {
	Name   string // the schema's, or else the folder's
	Schema *schema.Schema
	Sets   []*Set

	Stored     storedCatalog
	Generation uint64
	byName     map[string]*Set
}

type storedCatalog struct {
	Schema    *schema.Schema
	NextSpace store.Space
	Sets      map[uint32]storedSet // by ID
}

type storedSet struct {
	Records store.Space
	Trees   map[string]store.Space // by signature
}

// Set returns the set with a name, in its SQL or IMAGE spelling and in any case, or nil.
func (c *Catalog) Set(name string) *Set { return c.byName[value.Fold(name)] }

// Draft returns a copy of the schema, to be changed and given to [Tx.Redefine].
func (c *Catalog) Draft() (*schema.Schema, error) {
	var draft schema.Schema
	text, err := json.Marshal(c.Schema)
	if err == nil {
		err = json.Unmarshal(text, &draft)
	}
	return &draft, err
}

// newCatalog gives spaces to the sets and trees that have none yet.
func newCatalog(stored storedCatalog, folderName string) (*Catalog, error) {
	c := &Catalog{Name: cmp.Or(stored.Schema.Name, folderName), Schema: stored.Schema, Stored: stored, byName: map[string]*Set{}}
	c.Stored.Sets = map[uint32]storedSet{}
	for i := range c.Schema.Sets {
		set := c.newSet(&c.Schema.Sets[i], stored.Sets[c.Schema.Sets[i].ID])
		c.Sets, c.byName[value.Fold(set.Name)] = append(c.Sets, set), set
	}
	for _, set := range c.Sets {
		c.byName[value.Fold(set.Table)] = set
	}
	for _, set := range c.Sets {
		c.linkPaths(set)
		if err := set.checkKeywords(); err != nil {
			return nil, err
		}
		if err := c.linkForeignKeys(set); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c *Catalog) spaceOr(known store.Space) store.Space {
	if known == 0 {
		known = c.Stored.NextSpace
		c.Stored.NextSpace++
	}
	return known
}

// catalogCache keeps the latest few catalogs, so that a transaction reads only a generation.
type catalogCache struct {
	latest atomic.Pointer[Catalog]

	mu     sync.Mutex
	recent []*Catalog
	issued uint64
}

const cachedCatalogs = 4

func (cache *catalogCache) get(generation uint64) *Catalog {
	if c := cache.latest.Load(); c != nil && c.Generation == generation {
		return c
	}
	cache.mu.Lock()
	defer cache.mu.Unlock()
	for _, c := range cache.recent {
		if c.Generation == generation {
			cache.latest.Store(c)
			return c
		}
	}
	return nil
}

func (cache *catalogCache) add(c *Catalog) {
	cache.mu.Lock()
	defer cache.mu.Unlock()
	cache.recent = slices.Insert(cache.recent[:min(len(cache.recent), cachedCatalogs-1)], 0, c)
	cache.latest.Store(c)
}

// nextGeneration never repeats itself, not even after a rollback.
func (cache *catalogCache) nextGeneration(current uint64) uint64 {
	cache.mu.Lock()
	defer cache.mu.Unlock()
	cache.issued = max(cache.issued, current) + 1
	return cache.issued
}

func (tx *Tx) loadCatalog() error {
	record, err := tx.View.Record(generationSpace, 1)
	if err != nil {
		return err
	}
	generation, _ := binary.Uvarint([]byte(record))
	f := tx.db.Files
	if tx.catalog = f.catalogs.get(generation); tx.catalog != nil {
		return nil
	}
	stored := storedCatalog{Schema: &schema.Schema{}, NextSpace: firstUserSpace}
	if generation > 0 {
		if record, err = tx.View.Record(catalogSpace, 1); err != nil {
			return err
		}
		if err := json.Unmarshal([]byte(record), &stored); err != nil {
			return dberr.New(dberr.Storage, "the catalog is damaged (%w); restore the database from a backup", err)
		}
	}
	if tx.catalog, err = newCatalog(stored, f.Name); err != nil {
		return err
	}
	tx.catalog.Generation = generation
	f.catalogs.add(tx.catalog)
	return nil
}

func (tx *Tx) storeCatalog(c *Catalog) error {
	text, err := json.Marshal(c.Stored)
	if err != nil {
		return err
	}
	cache := &tx.db.Files.catalogs
	c.Generation = cache.nextGeneration(tx.catalog.Generation)
	tx.Writer.SetRecord(catalogSpace, 1, string(text))
	tx.Writer.SetRecord(generationSpace, 1, string(binary.AppendUvarint(nil, c.Generation)))
	cache.add(c)
	tx.catalog = c
	return nil
}

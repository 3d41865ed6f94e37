// Package schema describes a database: its items, sets, paths and index items.
// It reads and prints the DBSCHEMA language of TurboIMAGE, with Eloquence's
// index items.
//
// SQL and IMAGE describe the same objects: a table is a [Set] and a column an [Item].
//
// Every name here is for users but [Detect], which serves dbfind's own packages.
package schema

import (
	"slices"
	"strings"
)

// Schema is a whole database definition.
type Schema struct {
	Name       string     `json:",omitempty"`
	Language   string     `json:",omitempty"` // kept and printed; keys always sort by bytes
	Charset    Charset    `json:",omitempty"` // of X and U items
	Passwords  []Password `json:",omitempty"`
	Items      []Item     `json:",omitempty"` // the ITEMS part
	IndexItems []Index    `json:",omitempty"` // the IITEMS part
	Sets       []Set      `json:",omitempty"`
	Views      []View     `json:",omitempty"`
	Collation  string     `json:",omitempty"` // the default of new SQL tables
	Flags      Flags      `json:",omitzero"`
}

// Flags are the settings that IMAGE's DBUTIL keeps in the root file. The schema language does not have them.
type Flags struct {
	BTreeMode1     bool           `json:",omitempty"` // DBFIND mode 1 honours the wildcard
	Wildcard       byte           `json:",omitempty"` // of B-tree searches; 0 stands for @
	CriticalUpdate CriticalUpdate `json:",omitempty"`
}

// CriticalUpdate says whether DBUPDATE may change the search and sort items of a detail.
type CriticalUpdate string

// The settings of CIUPDATE.
const (
	CriticalAllowed    CriticalUpdate = "" // after DBCONTROL 5
	CriticalDisallowed CriticalUpdate = "DISALLOWED"
	CriticalOn         CriticalUpdate = "ON" // until DBCONTROL 6
)

// View is an SQL view.
type View struct {
	Name    string
	Columns []string `json:",omitempty"` // if they are not the query's own
	Query   string
}

// Password selects a user class.
type Password struct {
	Class int
	Text  string `json:",omitempty"`
	Hash  string `json:",omitempty"` // what a database keeps in place of Text
}

// Access lists the user classes that may read and write. A nil *Access is an
// absent list, which is not the same as an empty one.
type Access struct{ Read, Write []int }

// Item is a data item, or a column of an SQL table.
type Item struct {
	Name   string
	Count  int // of elements; above 1 for a compound item
	Type   Type
	Access *Access `json:",omitempty"`

	Declared      string   `json:",omitempty"` // the SQL type as MySQL spells it; "" for an IMAGE item
	Collation     string   `json:",omitempty"` // of SQL text, by its name in MySQL
	Nullable      bool     `json:",omitempty"`
	Default       string   `json:",omitempty"` // an SQL expression
	OnUpdate      string   `json:",omitempty"` // an SQL expression
	AutoIncrement bool     `json:",omitempty"`
	Comment       string   `json:",omitempty"`
	Members       []string `json:",omitempty"` // the values of an ENUM
}

// SetKind tells masters from details.
type SetKind string

// The kinds of set.
const (
	Manual    SetKind = "MANUAL"
	Automatic SetKind = "AUTOMATIC"
	Detail    SetKind = "DETAIL"
)

// Set is a data set, or an SQL table.
type Set struct {
	ID      uint32 `json:",omitempty"` // given by the database, which knows the set by it under any name
	Name    string
	Table   string // the name in SQL
	Kind    SetKind
	FromSQL bool `json:",omitempty"` // made by CREATE TABLE
	Items   []Item
	Key     string `json:",omitempty"` // the key item of a master
	Indexed bool   `json:",omitempty"` // the master has a B-tree
	// Independent marks an index that belongs to no set. It is kept as a detail of its own:
	// the items are its key and then the reference, and its one index has its name.
	Independent bool `json:",omitempty"`

	Paths       []Path       `json:",omitempty"`
	Indexes     []Index      `json:",omitempty"`
	ForeignKeys []ForeignKey `json:",omitempty"`
	Checks      []Check      `json:",omitempty"`

	Access    *Access  `json:",omitempty"`
	Capacity  Capacity `json:",omitzero"`
	Device    string   `json:",omitempty"`
	Comment   string   `json:",omitempty"`
	Collation string   `json:",omitempty"` // the default of new SQL columns
}

// Check is a CHECK constraint.
type Check struct{ Name, Condition string }

// Capacity is the CAPACITY clause. Zero stands for a part that was left out.
type Capacity struct {
	Maximum, Blocking, Initial, Increment int64
	Percent                               bool // Increment is a percentage
}

// Path links a search item of a detail to a master.
type Path struct {
	Item     string
	Master   string
	SortItem string `json:",omitempty"`
	Primary  bool   `json:",omitempty"` // marked with "!"
}

// PrimaryKey names the index of a primary key of several columns.
const PrimaryKey = "PRIMARY"

// Index is a TPI index item, or an SQL index.
type Index struct {
	Name      string
	Segments  []Segment
	Unique    bool `json:",omitempty"`
	SkipEmpty bool `json:",omitempty"` // (EMPTY): keys of all blanks and zeros are left out
	FromSQL   bool `json:",omitempty"`
	Implicit  bool `json:",omitempty"` // made for a foreign key that had no index
	// RightJustified is (AR): text that is a number sorts as one, and other text after that, the shorter first.
	RightJustified bool `json:",omitempty"`
	// Keywords makes it an index of the words in its segments, which are whole text items.
	Keywords *Keywords `json:",omitempty"`
}

// Keywords says which words a keyword index leaves out. The zero Keywords keeps all.
type Keywords struct {
	MinLength int      `json:",omitempty"` // in characters
	StopWords []string `json:",omitempty"`
}

// Segment is one part of an index key.
type Segment struct {
	Item       string // an item, which stands for all its elements, or a column
	Start      int    `json:",omitempty"` // of a substring, from 1; 0 for the whole item
	Size       int    `json:",omitempty"` // of a substring
	Descending bool   `json:",omitempty"`
}

// Action is what a foreign key does to a row whose parent goes or changes.
type Action string

// The actions.
const (
	NoAction Action = ""
	Restrict Action = "RESTRICT"
	Cascade  Action = "CASCADE"
	SetNull  Action = "SET NULL"
)

// ForeignKey is SQL's counterpart of a Path.
type ForeignKey struct {
	Name          string
	Columns       []string
	Parent        string
	ParentColumns []string
	OnDelete      Action `json:",omitempty"`
	OnUpdate      Action `json:",omitempty"`
}

// Set returns the set with a name, in its SQL or IMAGE spelling and in any case, or nil.
func (s *Schema) Set(name string) *Set {
	at := slices.IndexFunc(s.Sets, func(set Set) bool { return strings.EqualFold(set.Table, name) })
	if at < 0 {
		at = slices.IndexFunc(s.Sets, func(set Set) bool { return strings.EqualFold(set.Name, name) })
	}
	if at < 0 {
		return nil
	}
	return &s.Sets[at]
}

// View returns the view with a name, in any case, or nil.
func (s *Schema) View(name string) *View {
	if at := slices.IndexFunc(s.Views, func(v View) bool { return strings.EqualFold(v.Name, name) }); at >= 0 {
		return &s.Views[at]
	}
	return nil
}

// pathsTo counts the paths that lead to a master.
func (s *Schema) pathsTo(master string) (n int) {
	for _, set := range s.Sets {
		for _, path := range set.Paths {
			if path.Master == master {
				n++
			}
		}
	}
	return n
}

func findItem(items []Item, name string) *Item {
	if at := slices.IndexFunc(items, func(item Item) bool { return item.Name == name }); at >= 0 {
		return &items[at]
	}
	return nil
}

package inspect

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/dustin/go-humanize"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/internal/value"
)

// Info prints a line on the database in a folder, a table of its sets, and one of its indexes.
func Info(w io.Writer, tx *core.Tx, folder string) error {
	c := tx.Catalog()
	size, err := folderSize(folder)
	if err != nil {
		return err
	}
	_, err = fmt.Fprintf(w, "%s: %s, %s, %s on disk, character set %s\n", terminal.Escape(c.Name),
		render.Count(int64(len(c.Sets)), "set"), render.Count(int64(len(c.Schema.Views)), "view"), humanize.Bytes(size), c.Schema.Charset)
	return cmp.Or(err, Sets(w, tx, render.Options{}), Indexes(w, c, render.Options{}))
}

func folderSize(folder string) (size uint64, err error) {
	err = filepath.WalkDir(folder+string(filepath.Separator), func(_ string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		if info, err := entry.Info(); err == nil { // else the store has just removed it
			size += uint64(info.Size())
		}
		return nil
	})
	return size, err
}

// Sets prints a row for each set and view.
func Sets(w io.Writer, tx *core.Tx, o render.Options) error {
	var rows [][]value.Value
	text := value.NewText
	for _, set := range tx.Catalog().Sets {
		tally, err := tx.Tally(set)
		if err != nil {
			return err
		}
		size, err := dataSize(tx, set, tally)
		if err != nil {
			return err
		}
		capacity := text("")
		if set.Capacity.Maximum > 0 {
			capacity = value.NewInt(set.Capacity.Maximum)
		}
		rows = append(rows, []value.Value{text(set.Table), text(kindOf(set)), value.NewUint(tally.Entries), capacity, text(size)})
	}
	for _, view := range tx.Catalog().Schema.Views {
		rows = append(rows, []value.Value{text(view.Name), text("view"), text(""), text(""), text("")})
	}
	return render.All(w, render.Named("set", "kind", "entries", "capacity", "data"), rows, o)
}

// dataSize returns the size of a set's records before compression. That of a large set is estimated from a sample.
func dataSize(tx *core.Tx, set *core.Set, tally core.Tally) (string, error) {
	const sampled = 1000
	var count, bytes, shortest, longest uint64
	step := tally.Entries / sampled
	for number := uint64(0); ; number += step {
		next, record, err := tx.Serial(set, number, false)
		if err != nil {
			return "", err
		}
		if number = next; next == 0 {
			break
		}
		size := uint64(len(record))
		count, bytes, shortest, longest = count+1, bytes+size, min(cmp.Or(shortest, size), size), max(longest, size)
	}
	size := humanize.Bytes(uint64(float64(bytes) / float64(max(count, 1)) * float64(tally.Entries)))
	if count < tally.Entries && shortest < longest {
		size = "about " + size
	}
	return size, nil
}

// Indexes prints a row for each way into a set, under the name that DBFIND takes.
func Indexes(w io.Writer, c *core.Catalog, o render.Options) error {
	var rows [][]value.Value
	for _, set := range c.Sets {
		for i, x := range slices.Concat(set.Keys, set.Keywords) {
			rows = append(rows, []value.Value{value.NewText(set.Table), value.NewText(x.Name), value.NewText(roleOf(set, i)), value.NewText(spell(set, x.Segments))})
		}
	}
	if rows == nil {
		return nil
	}
	return render.All(w, render.Named("set", "index", "kind", "key"), rows, o)
}

func roleOf(set *core.Set, key int) string {
	if key >= len(set.Keys) {
		return "keyword index"
	}
	x, words := set.Keys[key], []string{"index"}
	switch {
	case x.Kind == index.SearchItem:
		words[0] = "path to " + set.Paths[key].Master
	case x.Kind != index.IndexItem:
		words[0] = "key item"
	case x.Unique:
		words[0] = "unique index"
	}
	if x.BTree {
		words = append(words, "B-tree")
	}
	if len(x.SortItem) > 0 {
		words = append(words, "sorted by "+spell(set, x.SortItem))
	}
	return strings.Join(words, ", ")
}

func spell(set *core.Set, segments []index.Segment) string {
	names := make([]string, len(segments))
	for i, s := range segments {
		if names[i] = set.Layout.Columns[s.Column].Name; s.Start > 0 {
			names[i] += fmt.Sprintf(":%d.%d", s.Start, s.Type.Length)
		}
		if s.Descending {
			names[i] += " DESC"
		}
	}
	return strings.Join(names, ", ")
}

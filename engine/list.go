package engine

import (
	"reflect"
	"slices"
	"strings"
	"unicode"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dberr"
)

// itemList is a list that has been read, kept so that the same one costs nothing the next time.
type itemList struct {
	text    string
	layout  *codec.Layout // nil before the first list
	columns []int

	structure reflect.Type // of the last buffer, if that was a struct
	fields    []field      // for each column
}

// field is where a struct keeps a column.
type field struct {
	path    []int
	element int // of an array or slice that holds a compound item, or -1
	count   int // of that item
}

func badList(set *core.Set, format string, args ...any) error {
	return dberr.In(dberr.Image(BadItem, dberr.UnknownColumn, format, args...), set.Table, "")
}

// readList replaces l with the list in a text, for a buffer that is a struct unless structure is nil.
func (b *Base) readList(c *core.Catalog, set *core.Set, l *itemList, text string, structure reflect.Type) (err error) {
	isCurrent := bare(text) == "*"
	if l.layout == set.Layout && l.structure == structure && (isCurrent || l.text == text) {
		return nil
	}
	next := itemList{text: text, layout: set.Layout, structure: structure}
	var names []string
	switch {
	case isCurrent && l.layout == nil:
		return badList(set, `%s has no current list for "*;" to stand for; name the items`, set.Name)
	case isCurrent:
		for _, column := range l.columns {
			names = append(names, l.layout.Columns[column].Name)
		}
		next.columns, err = listed(set, names, func(name string) ([]int, error) { return b.sqlColumn(set, name) })
	case bare(text) == "@":
		next.columns = b.readableColumns(set)
	case text == "" && structure != nil:
		next.columns, err = b.columnsOfStruct(set, structure)
	case bare(text) != "" && bare(text) != "0":
		next.columns, err = listed(set, strings.Split(bare(text), ","), func(name string) ([]int, error) { return b.columnsNamed(c, set, bare(name)) })
	}
	if err == nil && structure != nil {
		next.fields, err = fieldsFor(set, structure, next.columns)
	}
	if err == nil {
		*l = next
	}
	return err
}

func (b *Base) readableColumns(set *core.Set) (columns []int) {
	for i := range set.Layout.Columns {
		if b.caller.Class.MayReadColumn(set, i) {
			columns = append(columns, i)
		}
	}
	return columns
}

func (b *Base) sqlColumn(set *core.Set, name string) ([]int, error) {
	if columns := set.Layout.Lookup(name); len(columns) == 1 && b.caller.Class.MayReadColumn(set, columns[0]) {
		return columns, nil
	}
	return nil, badList(set, "%s no longer has the item %s of its current list; name the items", set.Name, name)
}

func listed(set *core.Set, names []string, lookup func(string) ([]int, error)) (all []int, err error) {
	for _, name := range names {
		columns, err := lookup(name)
		if err != nil {
			return nil, err
		}
		if slices.ContainsFunc(columns, func(column int) bool { return slices.Contains(all, column) }) {
			return nil, badList(set, "the list names %s twice; remove one", dberr.Quote(name))
		}
		all = append(all, columns...)
	}
	return all, nil
}

// itemFields leaves out what is tagged "-", and with an embedded struct all its fields.
func itemFields(structure reflect.Type) []reflect.StructField {
	return slices.DeleteFunc(reflect.VisibleFields(structure), func(f reflect.StructField) bool {
		for depth := range f.Index {
			if structure.FieldByIndex(f.Index[:depth+1]).Tag.Get("image") == "-" {
				return true
			}
		}
		return !f.IsExported() || f.Anonymous
	})
}

// columnsOfField matches a tag as it is, and a field's name by its letters and digits.
func columnsOfField(set *core.Set, f reflect.StructField) (columns []int, err error) {
	plain := func(name string) string {
		return strings.Join(strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }), "")
	}
	matches := func(name string) bool { return strings.EqualFold(plain(name), plain(f.Name)) }
	if tag := f.Tag.Get("image"); tag != "" {
		matches = func(name string) bool { return strings.EqualFold(name, tag) }
	}
	for i, column := range set.Layout.Columns {
		if !matches(column.Item.Name) && !matches(column.Name) {
			continue
		}
		if columns = append(columns, i); column.Item != set.Layout.Columns[columns[0]].Item {
			return nil, badList(set, "the field %s could be more than one item of %s; name it in an `image:\"…\"` tag", f.Name, set.Name)
		}
	}
	return columns, nil
}

func (b *Base) columnsOfStruct(set *core.Set, structure reflect.Type) (all []int, err error) {
	for _, f := range itemFields(structure) {
		columns, err := columnsOfField(set, f)
		switch {
		case err != nil:
			return nil, err
		case columns == nil || !b.caller.Class.MayReadColumn(set, columns[0]):
			return nil, badList(set, "%s has no item for the field %s that this user class may read; tag it `image:\"NAME\"`, or `image:\"-\"`", set.Name, f.Name)
		}
		all = append(all, columns...)
	}
	return all, nil
}

func fieldsFor(set *core.Set, structure reflect.Type, listed []int) ([]field, error) {
	fields := make([]field, len(listed))
	for _, f := range itemFields(structure) {
		columns, err := columnsOfField(set, f)
		if err != nil {
			return nil, err
		}
		for element, column := range columns {
			at := slices.Index(listed, column)
			switch {
			case at < 0:
			case fields[at].path != nil:
				return nil, badList(set, "%s has two fields for the item %s; remove one", structure, set.Layout.Columns[column].Item.Name)
			case len(columns) == 1:
				fields[at] = field{f.Index, -1, 1}
			case f.Type.Kind() == reflect.Slice || f.Type.Kind() == reflect.Array && f.Type.Len() == len(columns):
				fields[at] = field{f.Index, element, len(columns)}
			default:
				return nil, badList(set, "the field %s holds a compound item; make it an array of %d, or a slice", f.Name, len(columns))
			}
		}
	}
	if at := slices.IndexFunc(fields, func(f field) bool { return f.path == nil }); at >= 0 {
		return nil, badList(set, "%s has no field for the item %s; add one, or pass an empty list for just its fields",
			structure, set.Layout.Columns[listed[at]].Item.Name)
	}
	return fields, nil
}

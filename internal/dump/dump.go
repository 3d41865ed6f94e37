// Package dump writes a whole database as a script, and carries out the dot commands by which that says what SQL cannot.
package dump

import (
	"bufio"
	"cmp"
	"context"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/terminal"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

const (
	settings      = "SET foreign_key_checks = 0, sql_mode = 'NO_AUTO_VALUE_ON_ZERO';"
	restoredAfter = "SET foreign_key_checks = DEFAULT, sql_mode = DEFAULT;"
	statementSize = 64 << 10
)

// Write writes one state of a database as one transaction, so that a dump that was cut off restores nothing.
// It returns what the dump cannot restore, which it also notes in comments.
func Write(ctx context.Context, w io.Writer, tx *core.Tx, progress func(name string, done, total int64)) (losses []string, err error) {
	c := tx.Catalog()
	statements, err := definitions(tx)
	if err != nil {
		return nil, err
	}
	views, losses, err := rehearse(ctx, c, statements)
	if err != nil {
		return nil, err
	}
	d := &dumper{out: bufio.NewWriterSize(terminal.Guard(w), statementSize)}
	d.lines("-- A dump of a dbfind database. To restore it: dbfind sql NEW-FOLDER < FILE", "BEGIN;", settings)
	for _, loss := range losses {
		d.lines("-- " + terminal.Escape(loss))
	}
	d.lines(rootCommands(c.Schema)...)
	for _, statement := range statements {
		d.lines("", statement)
	}
	sets := slices.DeleteFunc(slices.Clone(c.Sets), func(set *core.Set) bool { return set.Kind == schema.Automatic })
	slices.SortStableFunc(sets, func(a, b *core.Set) int { return cmp.Compare(min(len(a.Paths), 1), min(len(b.Paths), 1)) })
	for _, set := range sets {
		d.lines("")
		if _, err := dbfolder.Each(ctx, tx, set, progress, func(record string) error { return d.entry(set, record) }); err != nil {
			return nil, err
		}
		d.endInsert()
	}
	d.lines(slices.Concat([]string{""}, views, []string{restoredAfter, "COMMIT;"})...)
	return losses, d.out.Flush()
}

type dumper struct {
	out      *bufio.Writer // keeps its first error
	inserted int           // the bytes of the open INSERT
	row      []byte
}

func (d *dumper) lines(lines ...string) {
	for _, line := range lines {
		_, _ = d.out.WriteString(line + "\n")
	}
}

func (d *dumper) endInsert() {
	if d.inserted > 0 {
		d.lines(";")
	}
	d.inserted = 0
}

func (d *dumper) entry(set *core.Set, record string) error {
	if d.inserted > statementSize {
		d.endInsert()
	}
	if d.row = append(d.row[:0], ",\n("...); d.inserted == 0 {
		d.row = append(d.row[:0], "INSERT INTO "+quote(set.Table)+" VALUES\n("...)
	}
	for i := range set.Layout.Columns {
		text, isExact := literal(&set.Layout.Columns[i], set.Layout.Field(record, i))
		if !isExact {
			d.endInsert()
			_, err := d.out.WriteString(entryCommand(set, record))
			return err
		}
		d.row = append(append(d.row, text...), ',')
	}
	d.row[len(d.row)-1] = ')'
	d.inserted += len(d.row)
	_, err := d.out.Write(d.row)
	return err
}

// literal returns SQL for a field, and whether that gives the same bytes again.
// It does not for an unsigned zoned number, say, or for 99999999 in a date item.
func literal(c *codec.Column, field codec.Field) (text string, isExact bool) {
	if field.Null {
		return "NULL", true
	}
	v := codec.Decode(c.Type, field.Bytes)
	again, err := c.Encode(v)
	switch isExact = err == nil && again == field; {
	case v.Kind() == value.Float && (math.IsInf(v.Float(), 0) || v.Float() == 0 && math.Signbit(v.Float())):
		return "", false
	case v.Kind() == value.Float:
		return strconv.FormatFloat(v.Float(), 'e', -1, 64), isExact
	case v.Kind() == value.Text && !utf8.ValidString(v.String()):
		return value.NewBytes(v.String()).Literal(), isExact
	case v.Kind() == value.Text && value.IsPrintable(withoutLineEnds.Replace(v.String())):
		return sqltype.Quote(v.String()), isExact
	default:
		return v.Literal(), isExact
	}
}

var withoutLineEnds = strings.NewReplacer("\n", "", "\r", "")

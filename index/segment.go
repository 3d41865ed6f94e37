package index

import (
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/internal/wildcard"
	"github.com/dbfind/dbfind/schema"
)

// Segment is one part of a key.
type Segment struct {
	Column     int         // in the set's layout
	Type       schema.Type // of the segment, as DBFIND sees it: a substring has its own length
	Start      int         // of a substring, from 1; 0 for the whole column
	Nullable   bool
	Descending bool
	// RightJustified is set on the text of an index in AR order, where values with one prefix do not lie together.
	RightJustified bool
}

func newSegment(layout *codec.Layout, column int, part schema.Segment) Segment {
	c := &layout.Columns[column]
	s := Segment{Column: column, Type: c.Type.Stored(), Nullable: c.Item.Nullable, Descending: part.Descending}
	if part.Size > 0 && part.Size < s.Type.Length {
		s.Start, s.Type.Length = max(part.Start, 1), part.Size
	}
	return s
}

// IsText reports whether the segment holds text or bytes.
func (s *Segment) IsText() bool { return codec.Domain(s.Type).Kind.IsString() }

// isPlain reports whether the segment is one that IMAGE could have.
func (s *Segment) isPlain() bool {
	return s.Type.Size() > 0 && !s.Nullable && !s.Descending && !s.RightJustified
}

// unit is what ? matches.
func (s *Segment) unit() wildcard.Unit {
	return s.Type.Size() == 0 && codec.Domain(s.Type).Kind == value.Text
}

// Substring returns the part of a column's bytes that the segment holds.
func (s *Segment) Substring(bytes string) string {
	switch {
	case s.Start == 0:
		return bytes
	case s.unit() == wildcard.Byte:
		return bytes[min(s.Start-1, len(bytes)):min(s.Start-1+s.Type.Length, len(bytes))]
	}
	characters := 0
	for at := range bytes {
		if characters == s.Type.Length {
			return bytes[:at]
		}
		characters++
	}
	return bytes
}

// PartKind says how much a Part knows of a segment.
type PartKind byte

// The kinds of part. Their values are the marks in a structured argument of version 1.
const (
	Null   PartKind = 'N'
	Whole  PartKind = 'V'
	Prefix PartKind = 'P' // every value that starts with the bytes; no bytes stand for all but NULL
)

// Part is what an argument says of one segment, in the bytes of its item.
type Part struct {
	Kind  PartKind
	Bytes string
}

func (s *Segment) partOf(layout *codec.Layout, record string) Part {
	field := layout.Field(record, s.Column)
	if field.Null {
		return Part{Kind: Null}
	}
	return Part{Whole, s.Substring(field.Bytes)}
}

// padded fills a short text up to the segment's size, as IMAGE does with an argument.
func (s *Segment) padded(text string) string {
	return text + strings.Repeat(" ", max(0, s.Type.Size()-len(text)))
}

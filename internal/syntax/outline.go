package syntax

import (
	"hash/maphash"
	"sync/atomic"

	"github.com/xwb1989/sqlparser"

	"github.com/dbfind/dbfind/internal/dberr"
)

// outline is the text for the library, with a mark for each part that the text cannot carry.
// It is a stack: an inner expression or query is written on top, and cut off once it is whole.
type outline struct {
	text  []byte
	marks []mark
}

// mark is what a placeholder stands for, or the position of a prefix operator.
type mark struct {
	at     At
	expr   Expr
	unit   string // makes expr the quantity of an INTERVAL
	source Source // a table, or a *Join that still lacks its sides
}

// height is a place in the outline.
type height struct{ text, marks int }

const operandPlaceholder = ":v"

func (o *outline) height() height { return height{len(o.text), len(o.marks)} }

func (o *outline) write(words string) { o.text = append(append(o.text, words...), ' ') }

func (o *outline) mark(words string, m mark) {
	o.write(words)
	o.marks = append(o.marks, m)
}

func (o *outline) hold(x Expr) { o.mark(operandPlaceholder, mark{expr: x}) }

// cut removes all above a height. The results are valid until the next write.
func (o *outline) cut(from height) (text []byte, marks []mark) {
	text, marks = o.text[from.text:], o.marks[from.marks:]
	o.text, o.marks = o.text[:from.text], o.marks[:from.marks]
	return text, marks
}

// arrange cuts a statement off the outline and has the library parse it after the prefix.
// It hands the library's tree to convert, which must take every mark.
func arrange[T sqlparser.Statement](p *parser, from height, prefix string, convert func(*converter, T)) {
	text, marks := p.outline.cut(from)
	c := &p.converter
	*c = converter{marks: marks, at: p.at(), checksDepth: p.needsDepthCheck()}
	statement, err := parseOutline(prefix, text)
	if err != nil {
		fail(c.at, dberr.Internal, "the SQL parser failed on what ends here: %w", err)
	}
	convert(c, statement.(T))
	if len(c.marks) > 0 {
		c.lostTrack()
	}
}

// parsedOutline is shared between goroutines, and never changed.
type parsedOutline struct {
	prefix, text string
	statement    sqlparser.Statement
}

// recentOutlines spares most calls of the library, each of which allocates
// 20 KB. An outline holds no names or values, so a program has few of them.
var (
	recentOutlines [1024]atomic.Pointer[parsedOutline]
	outlineSeed    = maphash.MakeSeed()
)

const longestKeptOutline = 512

func parseOutline(prefix string, text []byte) (sqlparser.Statement, error) {
	slot := &recentOutlines[maphash.Bytes(outlineSeed, text)%uint64(len(recentOutlines))]
	if kept := slot.Load(); kept != nil && kept.prefix == prefix && kept.text == string(text) {
		return kept.statement, nil
	}
	statement, err := sqlparser.ParseStrictDDL(prefix + " " + string(text))
	if err == nil && len(text) <= longestKeptOutline {
		slot.Store(&parsedOutline{prefix, string(text), statement})
	}
	return statement, err
}

package schema

import (
	"regexp"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqlname"
	"github.com/dbfind/dbfind/internal/value"
)

// Limits of TurboIMAGE and Eloquence.
const (
	maxClass       = 63
	maxPassword    = 8
	maxItemBytes   = 4094
	maxElements    = 255
	maxSegments    = 8
	maxDetailPaths = 16
	maxMasterPaths = 64
)

// hashMark is too long to be a password. It ends its line, and the hash follows.
const hashMark = "HASHED-AS"

var hashForm = regexp.MustCompile(`^pbkdf2:[A-Z2-7]+:[0-9a-f]{64}$`)

type parser struct {
	scanner
	schema Schema
	// Sets may name masters that follow them, so these checks wait for the end.
	deferred []func()
}

// Detect reports whether text is meant as a DBSCHEMA schema, and not as SQL.
func Detect(text string) bool {
	const enough = 64 << 10
	text = decode(text[:min(len(text), enough)])
	start := strings.TrimLeft(text, blanks+"\r\n")
	if start == "" || !strings.ContainsRune("Bb$<#0123456789", rune(start[0])) {
		return false
	}
	s := scanner{lines: sourceLines(text)}
	return start[0] == '$' || strings.HasPrefix(start, "<<") || s.keyword("BEGIN", 5, "") && s.keyword("DATABASE", 4, "")
}

// Parse reads a schema in the DBSCHEMA language. An error gives the line, the
// column and the remedy.
func Parse(text string) (*Schema, error) {
	return parse(scanner{lines: sourceLines(decode(text))})
}

func parse(s scanner) (*Schema, error) {
	p := &parser{scanner: s}
	p.header()
	if p.keyword("PASSWORDS", 1, ":") {
		for p.seesNumber() {
			p.password()
		}
	}
	if !p.keyword("ITEMS", 1, ":") {
		p.expected("ITEMS:")
	}
	for p.rest() != "" && !p.seesKeyword("IITEMS", 2, ":") && !p.seesKeyword("SETS", 1, ":") {
		p.item()
	}
	if p.keyword("IITEMS", 2, ":") {
		for p.rest() != "" && !p.seesKeyword("SETS", 1, ":") {
			p.indexItem()
		}
	}
	if !p.keyword("SETS", 1, ":") {
		p.expected("SETS:")
	}
	for p.keyword("NAME", 1, ":") {
		p.set()
	}
	if p.keyword("INDEPENDENT", 11, ":") {
		for p.rest() != "" && !p.seesKeyword("END", 3, ".") {
			p.independentIndex()
		}
	}
	if !p.keyword("END", 3, ".") {
		p.expected(`"NAME:" for another set, or "END."`)
	}
	if p.accept(";"); p.rest() != "" {
		p.fail(p.here(), "text follows END.; remove it, or put it between << and >>")
	}
	for _, check := range p.deferred {
		check()
	}
	if p.err != nil {
		return nil, p.err
	}
	p.nameTables()
	return &p.schema, nil
}

func (p *parser) nameTables() {
	var wanted, written []string
	for _, set := range p.schema.Sets {
		wanted, written = append(wanted, sqlname.Of(set.Name)), append(written, set.Name)
	}
	for i, name := range sqlname.Distinct(wanted, written) {
		p.schema.Sets[i].Table = name
	}
}

func (p *parser) header() {
	if !p.keyword("BEGIN", 5, "") {
		p.expected("BEGIN DATA BASE")
	}
	if !p.keyword("DATABASE", 8, "") && (!p.keyword("DATA", 4, "") || !p.keyword("BASE", 4, "")) {
		p.expected("DATA BASE")
	}
	p.schema.Name = p.name("the name of the database")
	if p.accept(",") {
		if !p.keyword("LANGUAGE", 1, ":") {
			p.expected("LANGUAGE:")
		}
		p.language()
	}
	p.expect(";")
	if p.keyword("DEFAULT", 7, "") {
		if !p.keyword("LANGUAGE", 4, "") {
			p.expected("LANGUAGE")
		}
		p.language()
		p.expect(";")
	}
}

func (p *parser) language() {
	if p.schema.Language = p.take(isNameByte); p.schema.Language == "" {
		p.expected("the name of a language")
	}
}

// password reads a class and its password, in which case counts, blanks do
// not, and any character but the semicolon may stand.
func (p *parser) password() {
	start := p.position()
	class := int(p.number("a user class", 1, maxClass))
	text, hash := strings.Join(strings.Fields(p.takeUpTo(";")), ""), ""
	if text == hashMark {
		text, hash = "", p.hash()
	}
	p.expect(";")
	switch {
	case len(text) > maxPassword:
		p.fail(start, "the password of class %d has %d characters; shorten it to %d", class, len(text), maxPassword)
	case strings.Contains(text, "<<") || !value.IsPrintable(text):
		p.fail(start, "the password of class %d holds << or a character that cannot be printed; choose another", class)
	case slices.ContainsFunc(p.schema.Passwords, func(other Password) bool { return other.Class == class }):
		p.fail(start, "class %d has a password already; remove one", class)
	}
	p.schema.Passwords = append(p.schema.Passwords, Password{Class: class, Text: text, Hash: hash})
}

// hash reads the pieces that a hash is printed in, to fit 72 columns.
func (p *parser) hash() (hash string) {
	start := p.position()
	for !p.sees(";") && p.rest() != "" {
		hash += strings.Join(strings.Fields(p.takeUpTo(";")), "")
	}
	if !hashForm.MatchString(hash) {
		p.fail(start, "this is no hash that dbfind has printed; restore it, or write a password in place of %s and the hash", hashMark)
	}
	return hash
}

func (p *parser) item() {
	start := p.position()
	item := Item{Name: p.name("the name of an item"), Count: 1}
	if findItem(p.schema.Items, item.Name) != nil {
		p.fail(start, "the item %s is declared twice; remove or rename one", item.Name)
	}
	if !p.accept(",") {
		p.expected(`"," and a type, as in "` + item.Name + `, X10;",`)
	}
	start = p.position()
	if p.seesNumber() {
		item.Count = int(p.number("the count of a compound item", 1, maxElements))
	}
	item.Type = Type{Kind: Kind(p.take(isLetter)), Length: 1}
	if p.seesNumber() {
		item.Type.Length = int(p.number("a length", 1, maxItemBytes))
	}
	if p.native {
		item.Type = p.nativeType(item.Type, start)
	}
	if problem := item.problem(); problem != "" {
		p.fail(start, "%s: %s", item.Name, problem)
	}
	item.Access = p.access()
	p.expect(";")
	p.schema.Items = append(p.schema.Items, item)
}

// problem says what is wrong with the type of an IMAGE item, and what to write.
func (item Item) problem() string {
	t := item.Type
	longer := Type{Kind: t.Kind, Length: t.Length + 1}
	if t.Kind == P {
		longer.Length = (t.Length/4 + 1) * 4
	}
	switch {
	case len(t.Kind) != 1 || !strings.Contains("IJKREXUBZP", string(t.Kind)):
		return dberr.Quote(string(t.Kind)) + " is no type; write one of I, J, K, R, E, X, U, B, Z and P, then a length"
	case strings.Contains("IJK", string(t.Kind)) && t.Length > 4:
		return "integers have 1 to 4 halfwords; write " + string(t.Kind) + "4 for 64 bits"
	case (t.Kind == R || t.Kind == E) && t.Length != 2 && t.Length != 4:
		return "reals have 2 or 4 halfwords; write " + string(t.Kind) + "2 or " + string(t.Kind) + "4"
	case t.Kind == P && t.Length%2 != 0 || item.Count*t.Size()%2 != 0:
		return "an item must fill whole halfwords; write " + longer.String()
	case t.Digits() > maxElements:
		return "a decimal has at most 255 digits; shorten it"
	case item.Count*t.Size() > maxItemBytes:
		return "an item has at most 2047 halfwords; split it"
	default:
		return ""
	}
}

// access reads an optional (read/write) pair of class lists.
func (p *parser) access() *Access {
	if !p.accept("(") {
		return nil
	}
	access := &Access{Read: p.classes()}
	if !p.accept("/") {
		p.expected(`"/" between the classes that read and those that write`)
	}
	access.Write = p.classes()
	p.expect(")")
	return access
}

func (p *parser) classes() (classes []int) {
	for more := p.seesNumber(); more; more = p.accept(",") {
		classes = append(classes, int(p.number("a user class", 0, maxClass)))
	}
	return classes
}

// declaredItem reads the name of an item from the ITEMS part.
func (p *parser) declaredItem() Item {
	start := p.position()
	name := p.name("the name of an item")
	if item := findItem(p.schema.Items, name); item != nil {
		return *item
	}
	p.fail(start, "%s is no item; declare it under ITEMS:", name)
	return Item{Name: name}
}

func (p *parser) indexItem() {
	start := p.position()
	index := Index{Name: p.name("the name of an index item")}
	if slices.ContainsFunc(p.schema.IndexItems, func(other Index) bool { return other.Name == index.Name }) {
		p.fail(start, "the index item %s is declared twice; remove or rename one", index.Name)
	}
	if p.accept("(") {
		p.indexOptions(&index)
	}
	p.expect("=")
	for more := true; more; more = p.accept(",") {
		index.Segments = append(index.Segments, p.segment())
	}
	if index.Keywords != nil {
		p.checkKeywordIndex(start, index)
	} else if len(index.Segments) > maxSegments {
		p.fail(start, "%s has %d segments; an index item takes at most %d", index.Name, len(index.Segments), maxSegments)
	}
	p.expect(";")
	p.schema.IndexItems = append(p.schema.IndexItems, index)
}

func (p *parser) indexOptions(index *Index) {
	for more := true; more; more = p.accept(",") {
		switch {
		case p.keyword("EMPTY", 5, ""):
			index.SkipEmpty = true
		case p.keyword("AR", 2, ""):
			index.RightJustified = true
		case p.keyword("KEYWORD", 7, ""):
			index.Keywords = p.keywordOptions()
		case !p.keyword("AL", 2, ""):
			p.expected("EMPTY, AL, AR or KEYWORD")
		}
	}
	p.expect(")")
}

func (p *parser) segment() Segment {
	start := p.position()
	item := p.declaredItem()
	segment := Segment{Item: item.Name}
	if !p.accept(":") {
		return segment
	}
	segment.Start, segment.Size = 1, int(p.number("a start or size", 1, maxItemBytes))
	if p.accept(".") {
		segment.Start, segment.Size = segment.Size, int(p.number("a size", 1, maxItemBytes))
	}
	if !item.Type.isString() || item.Count > 1 {
		p.fail(start, "only a simple X, U or B item has substrings; write %s alone", item.Name)
	} else if end := segment.Start + segment.Size - 1; end > item.Type.Length {
		p.fail(start, "this substring ends at byte %d, and %s has %d; lower its start or size", end, item.Name, item.Type.Length)
	}
	return segment
}

package schema

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/keyword"
)

// keywordOptions reads what follows KEYWORD.
func (p *parser) keywordOptions() *Keywords {
	start, k := p.position(), &Keywords{}
	if p.keyword("MINLENGTH", 9, "") {
		k.MinLength = int(p.number("the length of the shortest word", 1, keyword.MaxMinLength))
	}
	if p.keyword("STOPWORDS", 9, "") {
		for more := true; more; more = p.sees(`"`) {
			p.expect(`"`)
			k.StopWords = append(k.StopWords, strings.Fields(p.takeUpTo(`"`))...)
			if p.err == nil && !strings.HasPrefix(p.lines[p.line][p.at:], `"`) {
				p.fail(p.here(), "the stop words lack a closing quote; close them on each line")
			}
			p.accept(`"`)
		}
	}
	if keyword.CheckRules(k.MinLength, k.StopWords) != nil {
		p.fail(start, "a stop word has a character that cannot be printed; write it in UTF-8")
	}
	return k
}

func (p *parser) checkKeywordIndex(start dberr.Position, index Index) {
	if index.SkipEmpty || index.RightJustified {
		p.fail(start, "the keyword index %s has no keys for EMPTY or AR to apply to; remove that option", index.Name)
	}
	for i, segment := range index.Segments {
		switch item := findItem(p.schema.Items, segment.Item); {
		case item == nil:
		case item.Type.Kind != X && item.Type.Kind != U || segment.Size > 0:
			p.fail(start, "the keyword index %s takes whole X and U items; remove or change %s", index.Name, segment.Item)
		case slices.Contains(index.Segments[:i], segment):
			p.fail(start, "%s is in %s twice; remove one", segment.Item, index.Name)
		}
	}
}

// A long list goes on over several lines, to stay clear of the line numbers in columns 73 to 80.
const continued = "\n    "

func printKeywordIndex(b *strings.Builder, index Index) {
	b.WriteString(" (KEYWORD")
	if index.Keywords.MinLength > 0 {
		fmt.Fprintf(b, " MINLENGTH %d", index.Keywords.MinLength)
	}
	if len(index.Keywords.StopWords) > 0 {
		b.WriteString(" STOPWORDS")
	}
	for words := range slices.Chunk(index.Keywords.StopWords, 4) {
		b.WriteString(continued + `"` + strings.Join(words, " ") + `"`)
	}
	var items []string
	for _, segment := range index.Segments {
		items = append(items, segment.Item)
	}
	b.WriteString(") =" + continued + strings.Join(items, ","+continued) + ";\n")
}

package schema

import (
	"fmt"
	"strconv"
	"strings"
)

// String prints the schema in the DBSCHEMA language, as text that parses back
// to it. What SQL added, which that language cannot say, is left out. A
// password that is kept as a hash is printed as HASHED-AS and that hash.
func (s *Schema) String() string {
	var b strings.Builder
	b.WriteString("BEGIN DATA BASE " + s.Name)
	if s.Language != "" {
		b.WriteString(", LANGUAGE: " + s.Language)
	}
	b.WriteString(";\n")
	if len(s.Passwords) > 0 {
		b.WriteString("\nPASSWORDS:\n")
	}
	for _, password := range s.Passwords {
		printPassword(&b, password)
	}
	b.WriteString("\nITEMS:\n")
	for _, item := range s.Items {
		count := ""
		if item.Count > 1 {
			count = strconv.Itoa(item.Count)
		}
		fmt.Fprintf(&b, "  %-17s %s%s%s;\n", item.Name+",", count, item.Type, item.Access.suffix())
	}
	if len(s.IndexItems) > 0 {
		b.WriteString("\nIITEMS:\n")
	}
	for _, index := range s.IndexItems {
		printIndexItem(&b, index)
	}
	b.WriteString("\nSETS:\n")
	for _, set := range s.Sets {
		if !set.FromSQL && !set.Independent {
			s.printSet(&b, set)
		}
	}
	s.printIndependent(&b)
	b.WriteString("END.\n")
	return b.String()
}

func printPassword(b *strings.Builder, p Password) {
	if p.Hash == "" {
		fmt.Fprintf(b, "  %d %s;\n", p.Class, p.Text)
		return
	}
	digest := strings.LastIndexByte(p.Hash, ':') + 1
	fmt.Fprintf(b, "  %d %s\n    %s\n    %s;\n", p.Class, hashMark, p.Hash[:digest], p.Hash[digest:])
}

func (a *Access) suffix() string {
	if a == nil {
		return ""
	}
	list := func(classes []int) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(classes), "[]"), " ", ",")
	}
	return " (" + list(a.Read) + "/" + list(a.Write) + ")"
}

func printIndexItem(b *strings.Builder, index Index) {
	b.WriteString("  " + index.Name)
	separator := " = "
	switch {
	case index.Keywords != nil:
		printKeywordIndex(b, index)
		return
	case index.SkipEmpty && index.RightJustified:
		b.WriteString(" (EMPTY, AR)")
	case index.SkipEmpty:
		b.WriteString(" (EMPTY)")
	case index.RightJustified:
		b.WriteString(" (AR)")
	}
	for _, segment := range index.Segments {
		b.WriteString(separator + segment.Item)
		if segment.Size > 0 {
			fmt.Fprintf(b, ":%d.%d", segment.Start, segment.Size)
		}
		separator = ", "
	}
	b.WriteString(";\n")
}

func (s *Schema) printSet(b *strings.Builder, set Set) {
	fmt.Fprintf(b, "  NAME:     %s, %s", set.Name, set.Kind)
	if set.Indexed {
		b.WriteString(" /INDEXED")
	}
	b.WriteString(set.Access.suffix())
	if set.Device != "" {
		b.WriteString(", " + set.Device)
	}
	var items, indexes []string
	for _, item := range set.Items {
		if item.Declared == "" {
			items = append(items, item.Name+s.linkOf(set, item.Name))
		}
	}
	for _, index := range set.Indexes {
		if !index.FromSQL {
			indexes = append(indexes, index.Name)
		}
	}
	const nextLine = ",\n            "
	b.WriteString(";\n  ENTRY:    " + strings.Join(items, nextLine) + ";\n")
	if len(indexes) > 0 {
		b.WriteString("  INDEX:    " + strings.Join(indexes, nextLine) + ";\n")
	}
	if set.Capacity != (Capacity{}) {
		b.WriteString("  CAPACITY: " + set.Capacity.clause() + ";\n")
	}
	b.WriteString("\n")
}

// linkOf returns the parenthesis that follows a key or search item.
func (s *Schema) linkOf(set Set, item string) string {
	if set.Key == item {
		return fmt.Sprintf("(%d)", s.pathsTo(set.Name))
	}
	for _, path := range set.Paths {
		if path.Item != item {
			continue
		}
		link := path.Master
		if path.Primary {
			link = "!" + link
		}
		if path.SortItem != "" {
			link += "(" + path.SortItem + ")"
		}
		return "(" + link + ")"
	}
	return ""
}

func (c Capacity) clause() string {
	text := strconv.FormatInt(c.Maximum, 10)
	if c.Blocking > 0 {
		text += fmt.Sprintf("(%d)", c.Blocking)
	}
	grows := c.Increment > 0 || c.Percent
	if c.Initial > 0 || grows {
		text += fmt.Sprintf(", %d", c.Initial)
	}
	if grows {
		text += fmt.Sprintf(", %d", c.Increment)
	}
	if c.Percent {
		text += "%"
	}
	return text
}

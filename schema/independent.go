package schema

import (
	"slices"
	"strings"
)

// independentIndex reads: name [(readers/writers)] = key item, … REFERENCES item, …;
func (p *parser) independentIndex() {
	start := p.position()
	set := Set{Name: p.name("the name of an independent index"), Kind: Detail, Independent: true}
	if p.schema.Set(set.Name) != nil || slices.ContainsFunc(p.schema.IndexItems, func(x Index) bool { return x.Name == set.Name }) {
		p.fail(start, "a set or an index has the name %s already; choose another", set.Name)
	}
	set.Access = p.access()
	p.expect("=")
	p.independentItems(&set)
	index := Index{Name: set.Name}
	for _, item := range set.Items {
		index.Segments = append(index.Segments, Segment{Item: item.Name})
	}
	if set.Indexes = []Index{index}; len(index.Segments) > maxSegments {
		p.fail(start, "%s has %d segments; an index takes at most %d", set.Name, len(index.Segments), maxSegments)
	}
	if !p.keyword("REFERENCES", 10, "") {
		p.expected("REFERENCES and the items that each key leads to")
	}
	p.independentItems(&set)
	p.expect(";")
	p.schema.Sets = append(p.schema.Sets, set)
}

func (p *parser) independentItems(set *Set) {
	for more := true; more; more = p.accept(",") {
		start := p.position()
		item := p.declaredItem()
		if findItem(set.Items, item.Name) != nil {
			p.fail(start, "%s is in %s twice; remove one", item.Name, set.Name)
		}
		set.Items = append(set.Items, item)
	}
}

func (s *Schema) printIndependent(b *strings.Builder) {
	heading := "INDEPENDENT:\n"
	for _, set := range s.Sets {
		if set.FromSQL || !set.Independent {
			continue
		}
		var names []string
		for _, item := range set.Items {
			names = append(names, item.Name)
		}
		key := len(set.Indexes[0].Segments)
		b.WriteString(heading + "  " + set.Name + set.Access.suffix() + " =" + continued + strings.Join(names[:key], ","+continued))
		b.WriteString(continued + "REFERENCES " + strings.Join(names[key:], ","+continued) + ";\n\n")
		heading = ""
	}
}

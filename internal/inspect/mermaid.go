package inspect

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/schema"
)

// diagram draws masters above their details. A primary path is bold, and a foreign key dotted.
func diagram(c *core.Catalog) string {
	var b strings.Builder
	b.WriteString("flowchart TD\n")
	shapes := map[schema.SetKind]string{schema.Manual: `["%s"]`, schema.Automatic: `(["%s"])`, schema.Detail: `[\"%s"/]`}
	for i, set := range c.Sets {
		fmt.Fprintf(&b, "  s%d"+shapes[set.Kind]+"\n", i, label(set.Name)+"<br/>"+kindOf(set))
	}
	for i, set := range c.Sets {
		for _, path := range set.Paths {
			text, arrow := label(path.Item), "-->"
			if path.SortItem != "" {
				text += ", sorted by " + label(path.SortItem)
			}
			if path.Primary {
				arrow = "==>"
			}
			fmt.Fprintf(&b, "  s%d %s|\"%s\"| s%d\n", slices.Index(c.Sets, c.Set(path.Master)), arrow, text, i)
		}
		for _, fk := range set.ForeignKeys {
			if parent := slices.Index(c.Sets, c.Set(fk.Parent)); parent >= 0 {
				fmt.Fprintf(&b, "  s%d -.->|\"%s\"| s%d\n", parent, label(strings.Join(fk.Columns, ", ")), i)
			}
		}
	}
	return b.String()
}

// label spells all that could be markup as Mermaid's entities.
func label(name string) string {
	var b strings.Builder
	for _, r := range name {
		if unicode.In(r, unicode.L, unicode.N) || strings.ContainsRune("-_ ,", r) {
			b.WriteRune(r)
		} else {
			fmt.Fprintf(&b, "#%d;", r)
		}
	}
	return b.String()
}

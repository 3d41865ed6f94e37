package inspect

import (
	"cmp"
	"context"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/render"
	"github.com/dbfind/dbfind/internal/suggest"
	"github.com/dbfind/dbfind/internal/value"
)

// Search is a DBFIND as it is typed.
type Search struct {
	Set, Item string
	Mode      int
	Values    []string // one for each segment, and for each end of a range
	Operator  string   // of modes 4 and 24
	Hex       bool     // the one value is the argument's bytes
}

// Find makes the call, and prints the entries that it qualifies. It returns the status in words, also with an error of the call.
func Find(ctx context.Context, w io.Writer, base *engine.Base, tx *core.Tx, s Search, o render.Options) (status string, err error) {
	class := engine.CallerOf(base).Class
	set, err := setNamed(tx.Catalog(), class, s.Set)
	if err != nil {
		return "", err
	}
	var argument any = strings.Join(s.Values, " ")
	if !s.isOfWords(set) {
		if argument, err = s.argument(set, class); err != nil {
			return "", err
		}
	}
	found, err := base.DBFind(ctx, s.Set, s.Mode, s.Item, argument)
	if err != nil && !errors.Is(err, engine.NoEntry) {
		return describe(found), err
	}
	get, end := 5, engine.EndOfChain
	if max(s.Mode, -s.Mode) >= 400 {
		get, end = 6, engine.BeginningOfChain
	}
	var readable []int
	var columns []render.Column
	for i, column := range render.ColumnsOf(set.Layout) {
		if class.MayReadColumn(set, i) {
			readable, columns = append(readable, i), append(columns, column)
		}
	}
	out, row, count := render.New(w, columns, o), make([]value.Value, len(columns)), int64(0)
	var entry []byte
	for err == nil {
		var got engine.Status
		if got, err = base.DBGet(ctx, s.Set, get, "0;", &entry, nil); err != nil {
			break
		}
		var record string
		if record, err = tx.Record(set, got.Record); err != nil {
			break
		}
		for i, column := range readable {
			row[i] = set.Layout.Value(record, column)
		}
		count, err = count+1, out.Row(row)
	}
	if errors.Is(err, end) || found.Condition == engine.NoEntry {
		err = nil
	}
	return describe(found) + "\n" + render.Count(count, "entry"), cmp.Or(err, out.Close())
}

// isOfWords reports whether the search is one of a keyword index, which takes its text as it is.
func (s Search) isOfWords(set *core.Set) bool {
	return !s.Hex && s.Operator == "" && (s.Mode == 12 || s.Mode == 13 || index.Resolve(set.Keywords, s.Item, s.Mode) != nil)
}

func (s Search) argument(set *core.Set, class core.Class) ([]byte, error) {
	x, isStructured := index.ResolveAny(set.Keys, set.Keywords, s.Item, s.Mode), s.Mode == 4 || s.Mode == 24
	switch {
	case x == nil || !class.MaySearch(set, x):
		var names []string
		for _, key := range slices.Concat(set.Keys, set.Keywords) {
			if class.MaySearch(set, key) {
				names = append(names, key.Name)
			}
		}
		return nil, fmt.Errorf("%s has no key item, search item or index %s; it has %s%s", set.Name, s.Item, cmp.Or(strings.Join(names, ", "), "none"), suggest.Hint(s.Item, names))
	case s.Operator != "" && (!isStructured || s.Hex):
		return nil, errors.New("--operator goes with values, and with --mode 4 or --mode 24")
	case s.Hex:
		bytes, err := hex.DecodeString(strings.Join(strings.Fields(strings.Join(s.Values, " ")), ""))
		if err != nil {
			return nil, fmt.Errorf("--hex takes pairs of hexadecimal digits: %w", err)
		}
		return bytes, nil
	}
	n, isASCII := index.Native{Operator: index.Operator(s.Operator)}, x.Kind == index.IndexItem && (s.Mode == 1 || s.Mode == 21)
	if isStructured && n.Operator == "" {
		n.Operator = index.Equal
	}
	first, second := s.Values, []string(nil)
	if half := len(first) / 2; n.Operator.IsRange() {
		if first, second = first[:half], first[half:]; len(first) != len(second) {
			return nil, fmt.Errorf("the operator %s takes two arguments, one for each end", n.Operator)
		}
	}
	n.First, n.Second = terms(x, first, isASCII), terms(x, second, isASCII)
	argument, err := n.Argument(x, s.Mode)
	return []byte(argument), err
}

// terms passes a number as one wherever the mode takes it in binary.
func terms(x *index.Index, texts []string, isASCII bool) (all []index.Term) {
	for i, text := range texts {
		v, ok := value.ParseNumber(text)
		if isASCII || !ok || !codec.Domain(x.Segments[i%len(x.Segments)].Type).Kind.IsNumber() {
			v = value.NewText(text)
		}
		all = append(all, index.Term{Value: v})
	}
	return all
}

func describe(s engine.Status) string {
	array, err := s.Halfwords()
	text := fmt.Sprintf("Status array: %v\n", []int16(array))
	if err != nil {
		text = fmt.Sprintf("Status array: %v\n", err)
	}
	if text += fmt.Sprintf("Condition %d", int(s.Condition)); s.Condition != 0 {
		return text + ": " + engine.DBError(s)
	}
	if s.Count == engine.Uncounted {
		return text + "; this mode does not count"
	}
	return text + fmt.Sprintf(", count %d, last record %d, first record %d", s.Count, s.Backward, s.Forward)
}

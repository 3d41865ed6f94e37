package engine

import (
	"slices"

	"github.com/dbfind/dbfind/index"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/schema"
)

// What DBINFO 801 and DBTPIINFO 1 call the indexing product. The version is that of this interface.
const productName, productVersion = "DBFIND", "1"

// DBTPIInfo needs no open database. Mode 1 lists the indexing products, of
// which there is one, and mode 2 a database's index files, of which there are none.
func DBTPIInfo(mode int) (Halfwords, Status, error) {
	var w halfwordWriter
	switch mode {
	case 1:
		w.add(1)
		w.addProduct()
	case 2:
		w.addIndexFiles()
	default:
		return w.outcome(dbTPIInfo, mode, badMode("DBTPIINFO has no mode %d; use 1 or 2", mode))
	}
	return w.outcome(dbTPIInfo, mode, nil)
}

func (w *halfwordWriter) addProduct() {
	w.addText(productName, 20)
	w.addText(productVersion, 5)
}

func (w *halfwordWriter) addIndexFiles() {
	w.add(0, 0)
	w.addText("", 8)
}

func (q *inquiry) aboutIndexing(mode int) error {
	switch mode {
	case 801:
		q.addProduct()
	case 802:
		q.addIndexFiles()
	case 803:
		q.addFlags(true)
	case 813:
		q.addList(q.indexNumbers(nil))
	case 811, 812, 821, 833, 834:
		return q.aboutIndex(mode)
	default:
		return badMode("DBINFO has no mode %d; use 101 to 104, 113, 201 to 205, 209, 301, 302, 502, 801 to 803, 811 to 814, 821 or 831 to 834", mode)
	}
	return nil
}

// searchers returns those of an index's sets in which the class may search it.
func (q *inquiry) searchers(x shared) []*core.Set {
	return slices.DeleteFunc(slices.Clone(x.sets), func(set *core.Set) bool { return !q.caller.Class.MaySearch(set, set.IndexItem(x.Name)) })
}

// indexNumbers lists the indexes of a set, or of all sets if it is nil.
func (q *inquiry) indexNumbers(set *core.Set) (numbers []int) {
	for i, x := range indexItemsOf(q.catalog) {
		if sets := q.searchers(x); slices.Contains(sets, set) || set == nil && len(sets) > 0 {
			numbers = append(numbers, indexNumbers+i+1)
		}
	}
	return numbers
}

func (q *inquiry) aboutIndex(mode int) error {
	all := indexItemsOf(q.catalog)
	at := q.qualified(all, indexNumbers)
	if at < 0 || len(q.searchers(all[at])) == 0 {
		return q.unknown("index")
	}
	sets, number := q.searchers(all[at]), indexNumbers+at+1
	switch x := sets[0].IndexItem(all[at].Name); {
	case mode == 811:
		q.add(number)
	case mode == 812 && len(x.Segments) == 1:
		q.describeItem(x.Name, x.Segments[0].Type, 1)
	case mode == 812:
		q.describeItem(x.Name, schema.Type{Kind: schema.X, Length: x.Size()}, 1)
	case mode == 821:
		q.addList(q.setNumbers(sets))
	case mode == 833:
		q.describeIndex(number, sets[0], x)
	default:
		q.addList(nil) // of the keys in its group
	}
	return nil
}

func (q *inquiry) describeIndex(number int, set *core.Set, x *index.Index) {
	q.add(number)
	q.addText(x.Name, nameHalfwords)
	q.add(x.Size())
	q.addFlags(x.Unique, x.SkipEmpty, x.RightJustified)
	q.add(len(x.Segments))
	for _, s := range x.Segments {
		item := set.Layout.Columns[s.Column].Item.Name
		element := s.Column - set.ColumnsOf(item)[0]
		q.add(q.itemNumber(set, item), element*s.Type.Size()+max(s.Start, 1), s.Type.Size())
		q.addType(s.Type)
		q.addFlags(s.Descending)
	}
}

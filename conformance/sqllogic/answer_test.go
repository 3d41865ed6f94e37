package sqllogic_test

import (
	"crypto/md5"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
)

// spell prints a value as the corpus does for a column of type I, R or T.
func spell(v any, kind byte) string {
	text, isText := v.(string)
	if !isText {
		text = dbtest.Cell(v)
	}
	number, _ := strconv.ParseFloat(text, 64) // text that is no number counts as 0
	switch whole, _, _ := strings.Cut(text, "."); {
	case v == nil:
		return "NULL"
	case kind == 'R':
		return strconv.FormatFloat(number, 'f', 3, 64)
	case kind == 'I':
		if n, err := strconv.ParseInt(whole, 10, 64); err == nil && !strings.Contains(text, "e") {
			return strconv.FormatInt(n, 10)
		}
		return strconv.FormatInt(int64(number), 10)
	case text == "":
		return "(empty)"
	}
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '@'
		}
		return r
	}, text)
}

// answer returns the values of a result, one to a line, in the order that the record asks for.
func (r *record) answer(rows [][]any) []string {
	kinds, order := r.head[1], append(r.head, "nosort")[2]
	spelled := make([][]string, len(rows))
	for i, row := range rows {
		for j, v := range row {
			spelled[i] = append(spelled[i], spell(v, kinds[min(j, len(kinds)-1)]))
		}
	}
	if order == "rowsort" {
		slices.SortFunc(spelled, slices.Compare)
	}
	values := slices.Concat(spelled...)
	if order == "valuesort" {
		slices.Sort(values)
	}
	return values
}

func digest(values []string) string {
	hash := md5.New()
	for _, v := range values {
		hash.Write([]byte(v + "\n"))
	}
	return fmt.Sprintf("%d values hashing to %x", len(values), hash.Sum(nil))
}

package transfer

import (
	"errors"
	"io"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/spelling"
	"github.com/dbfind/dbfind/internal/value"
)

// evidence is what the values of a column prove of its spelling.
type evidence struct {
	point, comma bool           // some number reads only with that mark
	ruledOut     spelling.Order // some date does not read so
}

func (e *evidence) noteNumber(r spelling.Readings) {
	e.point = e.point || r.Point != "" && r.Comma == ""
	e.comma = e.comma || r.Comma != "" && r.Point == ""
}

func (e *evidence) noteDate(d spelling.Date) {
	if !d.IsCertain {
		e.ruledOut |= spelling.AnyOrder &^ d.Usual
	}
}

// scan reads the whole file once more, and visits the cells that are not empty.
func (j *job) scan(visit func(names []string, line, at int, one cell)) (names []string, err error) {
	from, err := j.open()
	var r row
	for count := 0; err == nil; count++ {
		if err = from.next(&r); err != nil || r.fault != nil {
			continue // a bad row is reported when the rows are loaded
		}
		for at, one := range r.cells {
			if !one.isBlank() && !j.isNull(one) {
				visit(from.names(), r.line, at, one)
			}
		}
		if count%batchRows == 0 {
			j.report("reading", from)
			err = j.ctx.Err()
		}
	}
	if errors.Is(err, io.EOF) {
		return from.names(), nil
	}
	return nil, err
}

// survey gathers the evidence of each column, the first time that a value has two readings.
func (j *job) survey() *fault {
	if j.evidence != nil {
		return nil
	}
	j.evidence = map[int]*evidence{}
	var kinds []value.Kind
	_, err := j.scan(func(names []string, _, at int, one cell) {
		for len(kinds) <= at {
			kind, next := value.Null, len(kinds)
			if column := j.columnNamed(names[next]); column >= 0 && !j.ignores(names[next], next) {
				kind = codec.Domain(j.set.Layout.Columns[column].Type).Kind
			}
			kinds, j.evidence[next] = append(kinds, kind), &evidence{}
		}
		text := strings.TrimSpace(one.text)
		if kinds[at].IsNumber() && one.kind != number {
			j.evidence[at].noteNumber(spelling.Number(spelling.WithoutCurrency(text)))
		} else if kinds[at].IsTemporal() {
			if d, ok := spelling.ReadDate(text); ok {
				j.evidence[at].noteDate(d)
			}
		}
	})
	if err != nil {
		return faultOf(err).ending()
	}
	return nil
}

// settleMark decides a number such as 1.234: by its column, else by the other columns, else by what leaves no doubt.
func (j *job) settleMark(at int, text string, isInteger bool) (spelling.Mark, *fault) {
	if f := j.survey(); f != nil {
		return 0, f
	}
	var known evidence
	if own := j.evidence[at]; own != nil {
		known = *own
	}
	if !known.point && !known.comma {
		for _, other := range j.evidence {
			known.point, known.comma = known.point || other.point, known.comma || other.comma
		}
	}
	switch hasComma := strings.Contains(text, ","); {
	case known.point && known.comma:
	case known.comma:
		return spelling.Comma, nil
	case known.point, hasComma && isInteger, !hasComma && j.delimiter != ';':
		return spelling.Point, nil
	case isInteger:
		return spelling.Comma, nil
	}
	r := spelling.Number(spelling.WithoutCurrency(text))
	return 0, faultf("it may be %s or %s, and the file does not settle which; pass --decimal point or --decimal comma", r.Point, r.Comma).ending()
}

// settleDate decides a date such as 3/4/2021 by the others of its column.
func (j *job) settleDate(d spelling.Date, at int) (time.Time, *fault) {
	if d.ShortYear && j.FirstYear == 0 {
		return time.Time{}, faultf("its year has two digits; pass --first-year 1950 for the years 1950 to 2049, or another").ending()
	}
	if j.DateOrder != 0 {
		moment, ok := d.Under(j.DateOrder, j.FirstYear)
		if !ok && d.IsCertain {
			moment, ok = d.Under(d.Usual, j.FirstYear)
		}
		if !ok {
			return moment, faultf("it is no date in the order of --date-order")
		}
		return moment, nil
	}
	if moment, ok := d.Under(d.Usual, j.FirstYear); ok {
		return moment, nil
	}
	if f := j.survey(); f != nil {
		return time.Time{}, f
	}
	orders := d.Usual
	if known := j.evidence[at]; known != nil {
		orders &^= known.ruledOut
	}
	if d.Dotted && orders&spelling.DayFirst != 0 {
		orders = spelling.DayFirst // no country puts the month before a dot
	}
	moment, ok := d.Under(orders, j.FirstYear)
	if !ok {
		return moment, faultf("its column does not settle which number is the day; pass --date-order dmy, mdy or ymd").ending()
	}
	return moment, nil
}

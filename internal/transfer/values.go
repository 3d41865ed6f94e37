package transfer

import (
	"cmp"
	"encoding/hex"
	"encoding/json"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/spelling"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// textFor returns the value of a cell for a column of text or bytes.
func (j *job) textFor(c *schema.Column, one cell) (value.Value, *fault) {
	text := one.text
	if j.encoding.IsDamaged(text) {
		return value.Value{}, faultf("the text is not %s; correct it, or name the file's encoding with --encoding", j.encoding.Name)
	}
	switch t := &c.Type; {
	case t.Kind == schema.B || t.Kind == schema.VarBinary:
		if digits, ok := strings.CutPrefix(text, "0x"); ok {
			bytes, err := hex.DecodeString(digits)
			if err != nil {
				return value.Value{}, faultf("0x must be followed by pairs of hexadecimal digits")
			}
			text = string(bytes)
		}
	case t.Kind == schema.JSON && one.kind == exact && !json.Valid([]byte(text)):
		quoted, _ := json.Marshal(text) // a string cannot fail
		text = string(quoted)
	case c.Item.Members != nil:
		at := slices.IndexFunc(c.Item.Members, func(member string) bool { return t.Domain().Compare(member, text) == 0 })
		if at < 0 {
			return value.Value{}, faultf("it is not in the column's ENUM; use one of %s", strings.Join(c.Item.Members, ", "))
		}
		text = c.Item.Members[at]
	}
	return value.NewText(text), nil
}

var truths = map[string]int64{"true": 1, "yes": 1, "y": 1, "t": 1, "false": 0, "no": 0, "n": 0, "f": 0}

// A spreadsheet shows a long integer so, and saves what it shows.
var abridged = regexp.MustCompile(`^-?\d\.\d{1,5}E\+[1-9]\d$`)

// spelledNumber returns the value of a cell for a column of numbers. The cell is in a column of the file.
func (j *job) spelledNumber(t *schema.Type, one cell, at int) (value.Value, *fault) {
	text := strings.TrimSpace(one.text)
	if one.kind == number {
		return numberFor(*t, text, j.Round)
	}
	readings := spelling.Number(text)
	if readings == (spelling.Readings{}) {
		if truth, ok := truths[strings.ToLower(text)]; ok && !isFloat(t) && (len(text) > 3 || t.Size() == 1) {
			return value.NewInt(truth), nil
		}
		if readings = spelling.Number(spelling.WithoutCurrency(text)); readings == (spelling.Readings{}) {
			return numberFor(*t, text, j.Round)
		}
	}
	mark := j.Decimal
	if mark == 0 && readings.Differ() {
		var f *fault
		if mark, f = j.settleMark(at, text, t.Scale == 0 && !isFloat(t)); f != nil {
			return value.Value{}, f
		}
	}
	if text = readings.Under(mark); mark == 0 {
		text = cmp.Or(readings.Point, readings.Comma)
	}
	switch {
	case text == "":
		return value.Value{}, faultf("it is no number with %q before its decimal places", mark)
	case !isFloat(t) && strings.IndexByte(text, 'E') > 0 && abridged.MatchString(text):
		return value.Value{}, faultf("a spreadsheet has rounded this number; format its column as text, and save the file again")
	default:
		return numberFor(*t, text, j.Round)
	}
}

func isFloat(t *schema.Type) bool { return t.Kind == schema.R || t.Kind == schema.E }

// numberFor reads a number as a program writes it. Unless told to round, it refuses one that would lose decimal places.
func numberFor(t schema.Type, text string, rounds bool) (value.Value, *fault) {
	v, ok := value.ParseNumber(text)
	if isFloat(&t) {
		bits := 64
		if t.Kind == schema.E && t.Length == 2 {
			bits = 32
		}
		if f, err := strconv.ParseFloat(text, bits); err == nil && (ok || strings.Contains(strings.ToLower(text), "inf")) {
			return value.NewFloat(f), nil
		}
	}
	if !ok {
		return v, faultf("it is not a number; correct it, or pass --null if it stands for none")
	}
	if v, _ = v.Exact(); rounds || isFloat(&t) || fits(v, t.Scale) {
		return v, nil
	}
	// A float's last digits are noise, as in 0.30000000000000004.
	if _, digits := v.Digits(); len(digits) <= 17 {
		denoised, _ := value.ParseNumber(strconv.FormatFloat(v.Float(), 'e', 14, 64))
		if denoised, _ = denoised.Exact(); fits(denoised, t.Scale) && v.Scale() > t.Scale+4 {
			return denoised, nil
		}
	}
	return v, faultf("%s has %d decimal places; give the column more, or pass --round", t, t.Scale)
}

func fits(v value.Value, places int) bool {
	return v.Scale() <= places || value.Compare(v.Round(places), v, value.Collation{}) == 0
}

// spelledMoment returns the value of a cell for a column of dates or times.
func (j *job) spelledMoment(t *schema.Type, one cell, at int) (value.Value, *fault) {
	text, kind := strings.TrimSpace(one.text), t.Domain().Kind
	var moment time.Time
	if kind == value.Time {
		clock, ok := spelling.ReadClock(text)
		if !ok {
			return value.Value{}, faultf("it is not a time of day; write it as 23:59:59")
		}
		moment = moment.Add(clock.Since - clock.Offset)
	} else if d, ok := spelling.ReadDate(text); ok {
		var f *fault
		if moment, f = j.settleDate(d, at); f != nil {
			return value.Value{}, f
		}
	} else if v, err := value.NewText(text).Temporal(kind); err == nil {
		moment = v.Time()
	} else {
		return value.Value{}, faultf("it is not a date; write it as 2024-12-31, or pass --null if it stands for none")
	}
	v := value.NewTemporal(kind, moment)
	switch {
	case j.Round:
	case kind == value.Date && !v.Time().Equal(moment):
		return v, faultf("the column holds no time of day; make it a DATETIME, or pass --round")
	case moment.Nanosecond() != 0 && v.RoundSeconds(t.Scale) != v:
		return v, faultf("the column holds %d places of a second; give it more, or pass --round", t.Scale)
	}
	return v, nil
}

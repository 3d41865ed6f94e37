package transfer

import (
	"cmp"
	"regexp"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/spelling"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

var truths = map[string]int64{"true": 1, "yes": 1, "y": 1, "t": 1, "false": 0, "no": 0, "n": 0, "f": 0}

// A spreadsheet shows a long integer so, and saves what it shows.
var abridged = regexp.MustCompile(`^-?\d\.\d{1,5}E\+[1-9]\d$`)

// spelledNumber returns the value of a cell for a column of numbers. The cell is in a column of the file.
func (j *job) spelledNumber(t *schema.Type, one cell, at int) (value.Value, *fault) {
	if n, places, ok := plainNumber(one.text); ok && places == 0 && !isFloat(t) {
		return value.NewInt(n), nil
	} else if ok && places <= t.Scale && places != 3 && j.Decimal != spelling.Comma {
		return value.NewDecimal(n, places), nil
	}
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

// plainNumber is a short cut for digits with at most a minus and a point, of which only three places leave a doubt.
func plainNumber(text string) (n int64, places int, ok bool) {
	digits, negative := strings.CutPrefix(text, "-")
	if digits == "" || len(digits) > 18 {
		return 0, 0, false
	}
	for at := range len(digits) {
		switch c := digits[at]; {
		case '0' <= c && c <= '9':
			n = n*10 + int64(c-'0')
		case c == '.' && places == 0 && at < len(digits)-1:
			places = len(digits) - 1 - at
		default:
			return 0, 0, false
		}
	}
	if negative {
		n = -n
	}
	return n, places, true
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

package transfer

import (
	"encoding/hex"
	"encoding/json"
	"slices"
	"strings"
	"time"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/spelling"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// textFor returns the value of a cell for a column of text or bytes.
func (j *job) textFor(c *codec.Column, one cell) (value.Value, *fault) {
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
		at := slices.IndexFunc(c.Item.Members, func(member string) bool { return codec.Domain(*t).Compare(member, text) == 0 })
		if at < 0 {
			return value.Value{}, faultf("it is not in the column's ENUM; use one of %s", strings.Join(c.Item.Members, ", "))
		}
		text = c.Item.Members[at]
	}
	return value.NewText(text), nil
}

// spelledMoment returns the value of a cell for a column of dates or times.
func (j *job) spelledMoment(t *schema.Type, one cell, at int) (value.Value, *fault) {
	text, kind := strings.TrimSpace(one.text), codec.Domain(*t).Kind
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

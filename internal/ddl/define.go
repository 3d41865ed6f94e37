package ddl

import (
	"cmp"
	"errors"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/syntax"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// define makes an item of a column's definition.
func (t *table) define(def *syntax.ColumnDef) (schema.Item, error) {
	item, err := sqltype.Resolve(def.Type, sqltype.Collation(t.set.Collation))
	if err = cmp.Or(checkName(def.Name.At, def.Name.Text), dberr.Prefix(err, "column %s", def.Name.Text)); err != nil {
		return item, err
	}
	item.Name, item.Comment = def.Name.Text, def.Comment
	item.AutoIncrement, item.Nullable = def.AutoIncrement, !def.NotNull && !def.AutoIncrement
	if item.AutoIncrement && (codec.Domain(item.Type).Kind != value.Int || item.Type.Most > 0) {
		return item, dberr.At(def.Name.Position(), dberr.BadColumnSpec, "Incorrect column specifier for column '%s'; AUTO_INCREMENT needs an integer type", item.Name)
	}
	if def.OnUpdate != nil {
		if item.OnUpdate = presentTime(def.OnUpdate.X); item.OnUpdate == "" || item.Type.Kind != schema.DateTime {
			return item, dberr.At(def.OnUpdate.X.Position(), dberr.BadOnUpdate, "Invalid ON UPDATE clause for '%s' column; it needs DATETIME or TIMESTAMP, and at most 6 places", item.Name)
		}
	}
	item.Default, err = t.defaultOf(&item, def.Default)
	return item, cmp.Or(err, checkText(def.Name.At, item.Comment, item.Declared))
}

// defaultOf returns a default in one of three spellings, which tell them
// apart: a literal, CURRENT_TIMESTAMP, or an expression in parentheses.
func (t *table) defaultOf(item *schema.Item, given *syntax.StoredExpr) (string, error) {
	if given == nil {
		return "", nil
	}
	invalid := func(cause error) error {
		return dberr.At(given.X.Position(), dberr.BadDefault, "Invalid default value for '%s': %s", item.Name, messageOf(cause))
	}
	if literal, ok := given.X.(*syntax.Literal); ok {
		v, err := constantDefault(item, literal)
		switch {
		case err != nil:
			return "", invalid(err)
		case v.IsNull():
			return "", nil
		default:
			return v.Literal(), nil
		}
	}
	if item.AutoIncrement {
		return "", invalid(errCountsItself)
	}
	if now := presentTime(given.X); now != "" && item.Type.Kind == schema.DateTime {
		return now, nil
	}
	if _, err := t.compiler.Expression(nil, given.Text); err != nil {
		return "", invalid(err)
	}
	if err := checkText(syntax.At(given.X.Position()), given.Text); err != nil {
		return "", err
	}
	if strings.HasPrefix(given.Text, "(") {
		return given.Text, nil
	}
	return "(" + given.Text + ")", nil
}

var errCountsItself = dberr.New(dberr.BadDefault, "an AUTO_INCREMENT column takes no default; remove one of the two")

// constantDefault returns a literal as the column would hold it.
func constantDefault(item *schema.Item, literal *syntax.Literal) (value.Value, error) {
	v, kind := literal.Value, codec.Domain(item.Type).Kind
	switch {
	case v.IsNull() && !item.Nullable && !item.AutoIncrement && item.Type.DateFormat == "":
		return v, dberr.New(dberr.BadDefault, "the column is NOT NULL; give it another default, or none")
	case v.IsNull():
		return v, nil
	case item.AutoIncrement:
		return v, errCountsItself
	case literal.Digits && kind.IsNumber():
		v = value.NewText(new(big.Int).SetBytes([]byte(v.String())).String())
	}
	v, err := memberFor(item, v)
	if err != nil {
		return v, err
	}
	bytes, err := codec.Encode(item.Type, v)
	switch {
	case err != nil:
		return v, err
	case kind == value.Float:
		return v.Number() // as it was written, not as 32 bits come back
	default:
		return codec.Decode(item.Type, bytes), nil
	}
}

// memberFor returns the member of an ENUM that equals v. Any other item takes v as it is.
func memberFor(item *schema.Item, v value.Value) (value.Value, error) {
	if item.Members == nil || v.IsNull() {
		return v, nil
	}
	at := slices.IndexFunc(item.Members, func(member string) bool { return codec.Domain(item.Type).Compare(member, v.String()) == 0 })
	if at < 0 {
		return v, dberr.New(dberr.NoMember, "column %s: %s is none of the values of %s", item.Name, dberr.Quote(v.String()), item.Declared)
	}
	return value.NewText(item.Members[at]), nil
}

// presentTime spells a synonym of CURRENT_TIMESTAMP as MySQL does, and returns "" for anything else.
func presentTime(x syntax.Expr) string {
	const spelling, mostPlaces = "CURRENT_TIMESTAMP", 6
	call, ok := x.(*syntax.Call)
	if !ok || len(call.Args) > 1 || !slices.Contains([]string{"current_timestamp", "now", "localtime", "localtimestamp"}, call.Name) {
		return ""
	}
	if len(call.Args) == 0 {
		return spelling
	}
	switch places, ok := call.Args[0].(*syntax.Literal); {
	case !ok || places.Value.Kind() != value.Int || places.Value.Uint() > mostPlaces:
		return ""
	case places.Value.Int() == 0:
		return spelling
	default:
		return spelling + "(" + strconv.FormatInt(places.Value.Int(), 10) + ")"
	}
}

// messageOf returns an error without its number and place.
func messageOf(err error) string {
	if e, ok := errors.AsType[*dberr.Error](err); ok {
		return e.Message
	}
	return err.Error()
}

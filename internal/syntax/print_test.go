package syntax

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/dbfind/dbfind/internal/value"
)

// show prints a tree on one line. Operators and calls are (name operand …), and any
// other node is Type{Field:value …} with every field that is set, positions aside.
func show[T any](node T) string { return showValue(reflect.ValueOf(node)) }

func showValue(v reflect.Value) string {
	if short, ok := showShort(v); ok {
		return short
	}
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		return showValue(v.Elem())
	case reflect.Slice:
		var items []string
		for i := range v.Len() {
			items = append(items, showValue(v.Index(i)))
		}
		return "[" + strings.Join(items, ", ") + "]"
	case reflect.Struct:
		return v.Type().Name() + "{" + strings.Join(showFields(v), " ") + "}"
	case reflect.String:
		return showText(v.String())
	default:
		return fmt.Sprint(v)
	}
}

func showFields(v reflect.Value) []string {
	var fields []string
	for field, inner := range v.Fields() {
		switch {
		case field.Name == "At" || inner.IsZero() && field.Name != "Kind":
		case inner.Kind() == reflect.Bool:
			fields = append(fields, field.Name)
		default:
			if shown := showValue(inner); shown != "" && shown != "TableOptions{}" {
				fields = append(fields, field.Name+":"+shown)
			}
		}
	}
	return fields
}

func showText(text string) string {
	if text != "" && !strings.ContainsAny(text, " \t\r\n,.`") {
		return text
	}
	return fmt.Sprintf("%q", text)
}

func showShort(v reflect.Value) (string, bool) {
	switch n := v.Interface().(type) {
	case Expr:
		return showExpr(n)
	case Name:
		return dotted(n.Text), true
	case TableName:
		return dotted(n.Database, n.Name), true
	case *Table:
		return aliased(show(n.TableName), n.Alias), true
	case SelectItem:
		if n.X == nil {
			return strings.TrimPrefix(show(n.Table)+".*", "."), true
		}
		return aliased(show(n.X), n.Alias), true
	case *Query:
		if n.isBare() {
			return show(n.Body), true
		}
	case OrderTerm:
		return show(n.X) + map[bool]string{true: " desc"}[n.Descending], true
	case Assignment:
		return show(n.Column) + " = " + show(n.X), true
	case *StoredExpr:
		return "«" + n.Text + "»", true
	case JoinKind:
		return []string{"inner", "left", "right"}[n], true
	case ConstraintKind:
		return []string{"index", "unique", "fulltext", "primary", "foreign", "check"}[n], true
	case BoundKind:
		return []string{"first", "preceding", "current", "following", "last"}[n], true
	}
	return "", false
}

func showExpr(x Expr) (string, bool) {
	name := strings.ToLower(reflect.TypeOf(x).Elem().Name())
	switch x := x.(type) {
	case *Literal:
		return showLiteral(x.Value), true
	case *ColumnRef:
		return dotted(x.Database, x.Table, x.Name), true
	case *Param:
		return fmt.Sprint("?", x.Index), true
	case *Arithmetic:
		name = string(x.Op)
	case *Comparison:
		name = string(x.Op)
	case *IsTruth:
		name = fmt.Sprint("is-", x.Truth)
	case *Call:
		if x.Star || x.Distinct || x.OrderBy != nil || x.Separator != nil || x.Over != nil {
			return "", false
		}
		name = x.Name
	case *Negate, *Not, *And, *Or, *In, *Between, *Like, *IsNull, *Row:
	default:
		return "", false
	}
	for _, operand := range x.Operands() {
		name += " " + show(operand)
	}
	return "(" + name + ")", true
}

func showLiteral(v value.Value) string {
	switch v.Kind() {
	case value.Text:
		return fmt.Sprintf("%q", v)
	case value.Float:
		return "float:" + v.String()
	case value.Date, value.DateTime, value.Time:
		return "time:" + v.Literal()
	default:
		return v.Literal()
	}
}

func dotted(names ...string) string {
	var shown []string
	for _, name := range names {
		if name != "" {
			shown = append(shown, showText(name))
		}
	}
	return strings.Join(shown, ".")
}

func aliased(shown, alias string) string {
	if alias == "" {
		return shown
	}
	return shown + " as " + showText(alias)
}

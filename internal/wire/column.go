package wire

import (
	"fmt"
	"math"

	"github.com/dolthub/vitess/go/mysql"
	querypb "github.com/dolthub/vitess/go/vt/proto/query"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/plan"
	"github.com/dbfind/dbfind/internal/sqltype"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

// column is a column of a result, in the protocol's terms.
type column struct {
	name, table string
	code        byte
	length      uint32 // of the widest value, in bytes of text
	places      byte
	collation   uint16
	flags       querypb.MySqlFlag
}

const (
	caseBlindText, exactText = 45, 46 // utf8mb4_general_ci and utf8mb4_bin
	anyPlaces                = 31
	maxSecondPlaces          = 6
)

var placeholder = column{name: "?", code: mysql.TypeVarString, collation: exactText}

// wireTypes has each type by its name. Those of text and bytes that it lacks are the TEXT and BLOB families.
var wireTypes = map[string]struct {
	code   byte
	length uint32
}{
	"tinyint": {mysql.TypeTiny, 4}, "smallint": {mysql.TypeShort, 6}, "mediumint": {mysql.TypeInt24, 9},
	"int": {mysql.TypeLong, 11}, "bigint": {mysql.TypeLongLong, 20}, "year": {mysql.TypeYear, 4}, "bit": {code: mysql.TypeBit},
	"decimal": {code: mysql.TypeNewDecimal}, "float": {mysql.TypeFloat, 12}, "double": {mysql.TypeDouble, 22},
	"date": {mysql.TypeDate, 10}, "time": {mysql.TypeTime, 10},
	"datetime": {mysql.TypeDateTime, 19}, "timestamp": {mysql.TypeTimestamp, 19},
	"char": {code: mysql.TypeString}, "binary": {code: mysql.TypeString}, "enum": {code: mysql.TypeString},
	"varchar": {code: mysql.TypeVarString}, "varbinary": {code: mysql.TypeVarString}, "json": {code: mysql.TypeJSON},
}

// columnsOf describes planned columns, with the help of the first rows where the plan has no type.
func columnsOf(planned []plan.Column, rows [][]value.Value) []column {
	columns := make([]column, len(planned))
	for i, p := range planned {
		if p.Kind == value.Null {
			p.Item = sqltype.InSQL(schema.Item{Name: p.Name, Nullable: true, Type: typeOfValues(rows, i)})
		}
		columns[i] = columnOf(&p.Item)
	}
	return columns
}

func columnOf(item *schema.Item) column {
	t, name := item.Type, sqltype.BaseName(item.Declared)
	known, ok := wireTypes[name]
	c := column{name: item.Name, code: known.code, length: known.length, collation: mysql.CharacterSetBinary}
	c.flag(querypb.MySqlFlag_NOT_NULL_FLAG, !item.Nullable)
	switch kind := codec.Domain(t).Kind; {
	case kind.IsString():
		if !ok {
			c.code, c.flags = mysql.TypeBlob, c.flags|querypb.MySqlFlag_BLOB_FLAG
		}
		c.flag(querypb.MySqlFlag_ENUM_FLAG, name == "enum")
		c.measureString(t)
	case kind.IsTemporal():
		if c.places = byte(min(t.Scale, maxSecondPlaces)); c.places > 0 {
			c.length += 1 + uint32(c.places)
		}
		c.flags |= querypb.MySqlFlag_BINARY_FLAG
	default:
		c.flag(querypb.MySqlFlag_UNSIGNED_FLAG, t.Unsigned() || t.NotNegative)
		c.measureNumber(item)
	}
	return c
}

func (c *column) flag(flag querypb.MySqlFlag, isSet bool) {
	if isSet {
		c.flags |= flag
	}
}

func (c *column) isUnsigned() bool { return c.flags&querypb.MySqlFlag_UNSIGNED_FLAG != 0 }

func (c *column) measureString(t schema.Type) {
	const widestCharacter = 4
	length := uint64(t.Length)
	if length == math.MaxInt32 {
		length = math.MaxUint32 // clients know LONGTEXT and LONGBLOB by it
	}
	switch {
	case codec.Domain(t).Kind == value.Bytes:
		c.flags |= querypb.MySqlFlag_BINARY_FLAG
	case t.CaseBlind:
		c.collation, length = caseBlindText, length*widestCharacter
	default:
		c.collation, length = exactText, length*widestCharacter
	}
	c.length = uint32(min(length, math.MaxUint32))
}

func (c *column) measureNumber(item *schema.Item) {
	switch t := item.Type; {
	case c.code == mysql.TypeBit:
		_, _ = fmt.Sscanf(item.Declared, "bit(%d)", &c.length) // a declared BIT always has its size
	case item.Declared == "tinyint(1)":
		c.length = 1 // clients know BOOLEAN by it
	case c.code == mysql.TypeFloat || c.code == mysql.TypeDouble:
		c.places = anyPlaces
	case c.code == mysql.TypeNewDecimal:
		// Clients find the precision by taking off the point and the sign.
		if c.places, c.length = byte(t.Scale), uint32(t.Digits()+min(1, t.Scale)); !c.isUnsigned() {
			c.length++
		}
	case c.isUnsigned() && c.code != mysql.TypeLongLong && c.code != mysql.TypeYear:
		c.length--
	}
}

func (c *column) appendDefinition(b []byte) []byte {
	const fixedPart = 12
	for _, name := range [...]string{"def", "", c.table, c.table, c.name, c.name} {
		b = appendString(b, name)
	}
	b = le.AppendUint32(le.AppendUint16(append(b, fixedPart), c.collation), c.length)
	return append(le.AppendUint16(append(b, c.code), uint16(c.flags)), c.places, 0, 0)
}

package codec

import (
	"encoding/hex"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
	"github.com/dbfind/dbfind/schema"
)

func of(kind schema.Kind, length int) schema.Type { return schema.Type{Kind: kind, Length: length} }

func withScale(kind schema.Kind, length, scale int) schema.Type {
	return schema.Type{Kind: kind, Length: length, Scale: scale}
}

func unhex(digits string) string { return string(check.Must(hex.DecodeString(digits))) }

var (
	numberTypes = []schema.Type{
		of(schema.I, 1), of(schema.I, 2), of(schema.I, 3), of(schema.I, 4), of(schema.J, 2), of(schema.K, 1), of(schema.K, 4), of(schema.R, 2), of(schema.R, 4), of(schema.E, 2), of(schema.E, 4),
		of(schema.Z, 2), of(schema.Z, 18), of(schema.Z, 20), of(schema.P, 4), of(schema.P, 20), of(schema.P, 28),
	}
	imageTypes = rapid.SampledFrom(append([]schema.Type{of(schema.X, 2), of(schema.X, 40), of(schema.U, 6), of(schema.B, 4)}, numberTypes...))
)

func TestByteLayouts(t *testing.T) {
	for _, c := range []struct {
		schema.Type
		value, bytes string
	}{
		{of(schema.I, 1), "-2", "FFFE"},
		{of(schema.I, 2), "305419896", "12345678"},
		{of(schema.I, 3), "-140737488355328", "800000000000"},
		{of(schema.J, 4), "-1", "FFFFFFFFFFFFFFFF"},
		{of(schema.K, 1), "65535", "FFFF"},
		{of(schema.K, 4), "18446744073709551615", "FFFFFFFFFFFFFFFF"},
		{withScale(schema.I, 2, 2), "-0.01", "FFFFFFFF"},
		{withScale(schema.K, 4, 2), "184467440737095516.15", "FFFFFFFFFFFFFFFF"},
		{of(schema.E, 2), "1", "3F800000"},
		{of(schema.E, 4), "-2.5", "C004000000000000"},
		{of(schema.R, 2), "0", "00000000"},
		{of(schema.R, 2), "1", "40000000"},
		{of(schema.R, 2), "-1.5", "C0200000"},
		{of(schema.R, 2), "0.5", "3FC00000"},
		{of(schema.R, 4), "10", "40D0000000000000"},
		{of(schema.Z, 4), "120", "3031327B"},
		{of(schema.Z, 4), "123", "30313243"},
		{of(schema.Z, 4), "-120", "3031327D"},
		{of(schema.Z, 4), "-129", "30313252"},
		{of(schema.P, 8), "1234567", "1234567C"},
		{of(schema.P, 4), "-12", "012D"},
		{withScale(schema.Decimal, 4, 2), "-12.34", "01234D"},
		{of(schema.X, 4), "é", "C3A92020"},
		{schema.Type{Kind: schema.X, Length: 2, Charset: schema.Roman8}, "é", "C520"},
		{schema.Type{Kind: schema.U, Length: 2, Charset: schema.Latin1}, "É", "C920"},
		{of(schema.B, 2), "a\x00", "6100"},
		{of(schema.VarChar, 2), "é ", "C3A920"},
		{of(schema.Date, 0), "1970-01-02", "000000141DD76000"},
		{withScale(schema.DateTime, 0, 6), "1969-12-31 23:59:59.999999", "FFFFFFFFFFFFFFFF"},
	} {
		t.Run(c.String()+" "+c.value, func(t *testing.T) {
			bytes, err := Encode(c.Type, value.NewText(c.value))
			check.NoError(t, err)
			check.Equal(t, fmt.Sprintf("%X", bytes), c.bytes)
			check.NoError(t, CheckBytes(c.Type, bytes))
			check.Equal(t, Decode(c.Type, bytes).String(), c.value)
		})
	}
}

func TestOtherSpellingsOfANumber(t *testing.T) {
	for _, c := range []struct {
		schema.Type
		bytes string
		want  int64
	}{
		{of(schema.Z, 4), "0942", 942}, {of(schema.Z, 2), "0}", 0}, {of(schema.Z, 2), "  ", 0}, {of(schema.Z, 2), "\x00\x00", 0},
		{of(schema.P, 4), "\x00\x2F", 2}, {of(schema.P, 4), "\x00\x2A", 2}, {of(schema.P, 4), "\x00\x0D", 0}, {of(schema.P, 4), "  ", 0}, {of(schema.P, 4), "\x00\x00", 0},
	} {
		check.NoError(t, CheckBytes(c.Type, c.bytes))
		check.Equal(t, Decode(c.Type, c.bytes), value.NewInt(c.want))
	}
}

func TestCheckRefusesBytesWithoutAValue(t *testing.T) {
	for _, c := range []struct {
		schema.Type
		bytes string
	}{
		{of(schema.Z, 2), "2031"}, {of(schema.Z, 2), "4131"}, {of(schema.Z, 2), "3153"}, {of(schema.P, 4), "1A2C"}, {of(schema.P, 4), "0012"},
		{of(schema.Decimal, 2), "123C"}, {of(schema.E, 2), "7FC00000"}, {of(schema.Date, 0), "0000000000000001"}, {of(schema.DateTime, 0), "7FFFFFFFFFFFFFFF"},
	} {
		check.ErrorContains(t, CheckBytes(c.Type, unhex(c.bytes)), "are no value of type "+c.String())
	}
}

func TestAValueThatDoesNotFitIsRefused(t *testing.T) {
	for _, c := range []struct {
		schema.Type
		value, want string
	}{
		{of(schema.I, 1), "32768", "holds -32768 to 32767"},
		{of(schema.I, 4), "9223372036854775808", "out of range"},
		{of(schema.K, 4), "-1", "holds 0 to 18446744073709551615"},
		{of(schema.Z, 2), "99.5", "holds -99 to 99"},
		{of(schema.P, 4), "1000", "holds -999 to 999"},
		{of(schema.E, 2), "1e39", "out of range"},
		{of(schema.R, 2), "1.2e77", "out of range"},
		{of(schema.I, 2), "12abc", "is not a number"},
		{of(schema.X, 2), "éé", "it has 4 bytes, and X2 holds 2"},
		{schema.Type{Kind: schema.X, Length: 2, Charset: schema.Roman8}, "€", "a character that roman8 lacks"},
		{of(schema.VarChar, 2), "ab ", "it has 3 characters"},
		{of(schema.Text, 9), "\xFF", "is not UTF-8"},
		{of(schema.JSON, 9), "{", "is not JSON"},
		{of(schema.DateTime, 0), "9999-12-31 23:59:59.5", "out of range"},
		{of(schema.Time, 0), "23:59:59.5", "out of range"},
	} {
		_, err := Encode(c.Type, value.NewText(c.value))
		check.ErrorContains(t, err, c.want)
	}
}

func TestZeroAndTheExtremesFit(t *testing.T) {
	others := []schema.Type{withScale(schema.K, 4, 3), withScale(schema.I, 4, 3), withScale(schema.Decimal, 65, 30), of(schema.Date, 0), withScale(schema.DateTime, 0, 3), of(schema.Time, 0)}
	for _, typ := range append(others, numberTypes...) {
		check.NoError(t, CheckBytes(typ, Zero(typ)))
		lowest, highest := Extremes(typ)
		for _, v := range []value.Value{lowest, highest} {
			bytes, err := Encode(typ, v)
			check.NoError(t, err)
			check.Equal(t, Decode(typ, bytes).String(), v.String())
		}
	}
}

func TestParseIntegerIsEncode(t *testing.T) {
	for _, typ := range append([]schema.Type{withScale(schema.I, 2, 1), {Kind: schema.I, Length: 2, NotNegative: true}}, numberTypes...) {
		for _, text := range []string{"0", "-0", "+7", "-007", "32767", "32768", "-32769", "2147483648", "9223372036854775808", "", "1.5", "1_0", "0x1"} {
			if bytes, ok := ParseInteger(typ, text); ok {
				check.Equal(t, bytes, check.Must(Encode(typ, value.NewText(text))))
			}
		}
	}
	bytes, ok := ParseInteger(of(schema.I, 1), "-2")
	check.Equal(t, ok && bytes == unhex("fffe"), true)
}

func TestADecodedValueEncodesToAnEqualOne(t *testing.T) {
	likelyBytes := rapid.OneOf(rapid.Byte(), rapid.SampledFrom([]byte("\x00\xFF\x7F\x80\x99\x1C\x2D09A}")))
	rapid.Check(t, func(t *rapid.T) {
		typ := imageTypes.Draw(t, "type")
		bytes := []byte(Zero(typ))
		for range rapid.IntRange(1, len(bytes)).Draw(t, "changes") {
			changed := append([]byte(nil), bytes...)
			changed[rapid.IntRange(0, len(bytes)-1).Draw(t, "at")] = likelyBytes.Draw(t, "byte")
			if CheckBytes(typ, string(changed)) == nil {
				bytes = changed
			}
		}
		v := Decode(typ, string(bytes))
		if again, err := Encode(typ, v); err != nil || value.Compare(Decode(typ, again), v, value.Collation{}) != 0 {
			t.Fatalf("%X of %s is %s, which encodes to %X with error %v", bytes, typ, v, again, err)
		}
	})
}

func TestRoundingKeepsAnR4InRange(t *testing.T) {
	smallest := unhex("0000000000000001")
	check.Equal(t, check.Must(Encode(of(schema.R, 4), Decode(of(schema.R, 4), smallest))), smallest)
	_, highest := Extremes(of(schema.R, 4))
	check.Equal(t, Decode(of(schema.R, 4), unhex("7FFFFFFFFFFFFFFF")), highest)
}

func TestSQLType(t *testing.T) {
	for typ, want := range map[schema.Type]string{
		of(schema.I, 1): "SMALLINT", of(schema.J, 3): "BIGINT", of(schema.K, 2): "INT UNSIGNED", withScale(schema.I, 2, 2): "DECIMAL(10,2)",
		of(schema.Z, 6): "DECIMAL(6,0)", of(schema.P, 8): "DECIMAL(7,0)", of(schema.E, 2): "FLOAT", of(schema.R, 2): "DOUBLE",
		of(schema.U, 4): "CHAR(4)", of(schema.B, 4): "BINARY(4)", of(schema.VarChar, 9): "VARCHAR(9)",
	} {
		check.Equal(t, SQLType(typ), want)
	}
}

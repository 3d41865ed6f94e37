package schema

import (
	"encoding/hex"
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
)

func of(kind Kind, length int) Type { return Type{Kind: kind, Length: length} }

func withScale(kind Kind, length, scale int) Type {
	return Type{Kind: kind, Length: length, Scale: scale}
}

func unhex(digits string) string { return string(check.Must(hex.DecodeString(digits))) }

var (
	numberTypes = []Type{
		of(I, 1), of(I, 2), of(I, 3), of(I, 4), of(J, 2), of(K, 1), of(K, 4), of(R, 2), of(R, 4), of(E, 2), of(E, 4),
		of(Z, 2), of(Z, 18), of(Z, 20), of(P, 4), of(P, 20), of(P, 28),
	}
	imageTypes = rapid.SampledFrom(append([]Type{of(X, 2), of(X, 40), of(U, 6), of(B, 4)}, numberTypes...))
)

func TestByteLayouts(t *testing.T) {
	for _, c := range []struct {
		Type
		value, bytes string
	}{
		{of(I, 1), "-2", "FFFE"},
		{of(I, 2), "305419896", "12345678"},
		{of(I, 3), "-140737488355328", "800000000000"},
		{of(J, 4), "-1", "FFFFFFFFFFFFFFFF"},
		{of(K, 1), "65535", "FFFF"},
		{of(K, 4), "18446744073709551615", "FFFFFFFFFFFFFFFF"},
		{withScale(I, 2, 2), "-0.01", "FFFFFFFF"},
		{withScale(K, 4, 2), "184467440737095516.15", "FFFFFFFFFFFFFFFF"},
		{of(E, 2), "1", "3F800000"},
		{of(E, 4), "-2.5", "C004000000000000"},
		{of(R, 2), "0", "00000000"},
		{of(R, 2), "1", "40000000"},
		{of(R, 2), "-1.5", "C0200000"},
		{of(R, 2), "0.5", "3FC00000"},
		{of(R, 4), "10", "40D0000000000000"},
		{of(Z, 4), "120", "3031327B"},
		{of(Z, 4), "123", "30313243"},
		{of(Z, 4), "-120", "3031327D"},
		{of(Z, 4), "-129", "30313252"},
		{of(P, 8), "1234567", "1234567C"},
		{of(P, 4), "-12", "012D"},
		{withScale(Decimal, 4, 2), "-12.34", "01234D"},
		{of(X, 4), "é", "C3A92020"},
		{Type{Kind: X, Length: 2, Charset: Roman8}, "é", "C520"},
		{Type{Kind: U, Length: 2, Charset: Latin1}, "É", "C920"},
		{of(B, 2), "a\x00", "6100"},
		{of(VarChar, 2), "é ", "C3A920"},
		{of(Date, 0), "1970-01-02", "000000141DD76000"},
		{withScale(DateTime, 0, 6), "1969-12-31 23:59:59.999999", "FFFFFFFFFFFFFFFF"},
	} {
		t.Run(c.String()+" "+c.value, func(t *testing.T) {
			bytes, err := c.Encode(value.NewText(c.value))
			check.NoError(t, err)
			check.Equal(t, fmt.Sprintf("%X", bytes), c.bytes)
			check.NoError(t, c.Check(bytes))
			check.Equal(t, c.Decode(bytes).String(), c.value)
		})
	}
}

func TestOtherSpellingsOfANumber(t *testing.T) {
	for _, c := range []struct {
		Type
		bytes string
		want  int64
	}{
		{of(Z, 4), "0942", 942}, {of(Z, 2), "0}", 0}, {of(Z, 2), "  ", 0}, {of(Z, 2), "\x00\x00", 0},
		{of(P, 4), "\x00\x2F", 2}, {of(P, 4), "\x00\x2A", 2}, {of(P, 4), "\x00\x0D", 0}, {of(P, 4), "  ", 0}, {of(P, 4), "\x00\x00", 0},
	} {
		check.NoError(t, c.Check(c.bytes))
		check.Equal(t, c.Decode(c.bytes), value.NewInt(c.want))
	}
}

func TestCheckRefusesBytesWithoutAValue(t *testing.T) {
	for _, c := range []struct {
		Type
		bytes string
	}{
		{of(Z, 2), "2031"}, {of(Z, 2), "4131"}, {of(Z, 2), "3153"}, {of(P, 4), "1A2C"}, {of(P, 4), "0012"},
		{of(Decimal, 2), "123C"}, {of(E, 2), "7FC00000"}, {of(Date, 0), "0000000000000001"}, {of(DateTime, 0), "7FFFFFFFFFFFFFFF"},
	} {
		check.ErrorContains(t, c.Check(unhex(c.bytes)), "are no value of type "+c.String())
	}
}

func TestAValueThatDoesNotFitIsRefused(t *testing.T) {
	for _, c := range []struct {
		Type
		value, want string
	}{
		{of(I, 1), "32768", "holds -32768 to 32767"},
		{of(I, 4), "9223372036854775808", "out of range"},
		{of(K, 4), "-1", "holds 0 to 18446744073709551615"},
		{of(Z, 2), "99.5", "holds -99 to 99"},
		{of(P, 4), "1000", "holds -999 to 999"},
		{of(E, 2), "1e39", "out of range"},
		{of(R, 2), "1.2e77", "out of range"},
		{of(I, 2), "12abc", "is not a number"},
		{of(X, 2), "éé", "it has 4 bytes, and X2 holds 2"},
		{Type{Kind: X, Length: 2, Charset: Roman8}, "€", "a character that roman8 lacks"},
		{of(VarChar, 2), "ab ", "it has 3 characters"},
		{of(Text, 9), "\xFF", "is not UTF-8"},
		{of(JSON, 9), "{", "is not JSON"},
		{of(DateTime, 0), "9999-12-31 23:59:59.5", "out of range"},
		{of(Time, 0), "23:59:59.5", "out of range"},
	} {
		_, err := c.Encode(value.NewText(c.value))
		check.ErrorContains(t, err, c.want)
	}
}

func TestZeroAndTheExtremesFit(t *testing.T) {
	others := []Type{withScale(K, 4, 3), withScale(I, 4, 3), withScale(Decimal, 65, 30), of(Date, 0), withScale(DateTime, 0, 3), of(Time, 0)}
	for _, typ := range append(others, numberTypes...) {
		check.NoError(t, typ.Check(typ.Zero()))
		lowest, highest := typ.Extremes()
		for _, v := range []value.Value{lowest, highest} {
			bytes, err := typ.Encode(v)
			check.NoError(t, err)
			check.Equal(t, typ.Decode(bytes).String(), v.String())
		}
	}
}

func TestADecodedValueEncodesToAnEqualOne(t *testing.T) {
	likelyBytes := rapid.OneOf(rapid.Byte(), rapid.SampledFrom([]byte("\x00\xFF\x7F\x80\x99\x1C\x2D09A}")))
	rapid.Check(t, func(t *rapid.T) {
		typ := imageTypes.Draw(t, "type")
		bytes := []byte(typ.Zero())
		for range rapid.IntRange(1, len(bytes)).Draw(t, "changes") {
			changed := append([]byte(nil), bytes...)
			changed[rapid.IntRange(0, len(bytes)-1).Draw(t, "at")] = likelyBytes.Draw(t, "byte")
			if typ.Check(string(changed)) == nil {
				bytes = changed
			}
		}
		v := typ.Decode(string(bytes))
		if again, err := typ.Encode(v); err != nil || value.Compare(typ.Decode(again), v, value.Collation{}) != 0 {
			t.Fatalf("%X of %s is %s, which encodes to %X with error %v", bytes, typ, v, again, err)
		}
	})
}

func TestRoundingKeepsAnR4InRange(t *testing.T) {
	smallest := unhex("0000000000000001")
	check.Equal(t, check.Must(of(R, 4).Encode(of(R, 4).Decode(smallest))), smallest)
	_, highest := of(R, 4).Extremes()
	check.Equal(t, of(R, 4).Decode(unhex("7FFFFFFFFFFFFFFF")), highest)
}

func TestSQLType(t *testing.T) {
	for typ, want := range map[Type]string{
		of(I, 1): "SMALLINT", of(J, 3): "BIGINT", of(K, 2): "INT UNSIGNED", withScale(I, 2, 2): "DECIMAL(10,2)",
		of(Z, 6): "DECIMAL(6,0)", of(P, 8): "DECIMAL(7,0)", of(E, 2): "FLOAT", of(R, 2): "DOUBLE",
		of(U, 4): "CHAR(4)", of(B, 4): "BINARY(4)", of(VarChar, 9): "VARCHAR(9)",
	} {
		check.Equal(t, typ.SQL(), want)
	}
}

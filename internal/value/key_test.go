package value

import (
	"bytes"
	"cmp"
	"testing"
	"time"
)

func TestSortKeysOrderAsTheirValuesAndPackWhole(t *testing.T) {
	var numbers []Value
	for _, text := range []string{
		"0", "0.00", "1", "1.0", "-1", "0.5", "-0.5", "-0.05", "1.25", "-1.25", "-1.2", "9223372036854775807", "9223372036854775808",
		"-9223372036854775808", "-9223372036854775809", "99999999999999999999999.5", "-99999999999999999999999.5", "1e0", "-2.5e0",
	} {
		n, _ := ParseNumber(text)
		numbers = append(numbers, n)
	}
	var texts []Value
	for _, text := range []string{"", " ", "\x00", "a", "A", "a ", "a  b", "a \x01", "a\x00", "ab", "é", "É", "ÿ", "中"} {
		texts = append(texts, NewText(text))
	}
	times := []Value{NewTemporal(Date, time.Unix(0, 0)), NewTemporal(DateTime, time.Unix(0, 0)), NewTemporal(DateTime, time.Unix(-1, 1000))}
	for domain, values := range map[Domain][]Value{
		{Kind: Decimal}: numbers, {Kind: DateTime}: times, {Kind: Text}: texts,
		{Text, Collation{Padded: true}}: texts, {Text, Collation{CaseBlind: true}}: texts, {Text, Collation{Padded: true, Charset: Roman8}}: texts,
	} {
		for _, a := range append(values, Value{}) {
			if again, rest := Unpack(string(a.Pack(nil)) + "rest"); again != a || rest != "rest" {
				t.Errorf("%v comes back as %v and %q", a, again, rest)
			}
			for _, b := range values {
				x, y := domain.AppendKey(nil, a), domain.AppendKey(nil, b)
				if want := cmp.Compare(Compare(a, b, domain.Collation), 0); bytes.Compare(x, y) != want || want != 0 && bytes.HasPrefix(x, y) {
					t.Errorf("in %v, %q and %q have the keys %X and %X", domain, a, b, x, y)
				}
			}
		}
	}
}

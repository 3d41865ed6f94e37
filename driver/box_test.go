package driver

import (
	"runtime"
	"strconv"
	"testing"

	"github.com/dbfind/dbfind/internal/check"
	"github.com/dbfind/dbfind/internal/value"
)

func TestBoxedValuesAreOrdinaryOnesAndLast(t *testing.T) {
	var c converter
	var got, want []any
	for n := range 1000 {
		for _, v := range []value.Value{value.NewInt(int64(n)), value.NewFloat(float64(n) / 4), value.NewText(strconv.Itoa(n))} {
			got = append(got, c.toGo(&v))
		}
		want = append(want, int64(n), float64(n)/4, strconv.Itoa(n))
	}
	runtime.GC()
	check.Slice(t, got, want)
}

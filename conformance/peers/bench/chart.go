package main

import (
	"fmt"
	"html"
	"math"
	"strings"
)

// chart returns an SVG with a bar for each ratio, on a logarithmic scale from 1.
func (r *race) chart(results []result) string {
	const left, top, perDecade, decades, perRow, perBar = 270, 56, 150, 3, 28, 11
	colours := []string{"#1f6fb2", "#e08a1e"}
	width, height := left+perDecade*decades+50, top+perRow*len(results)+24
	place := func(ratio float64) float64 { return left + perDecade*min(math.Log10(ratio), decades) }
	var svg strings.Builder
	text := func(x, y float64, anchor, content string) {
		fmt.Fprintf(&svg, `<text x="%.0f" y="%.0f" text-anchor="%s">%s</text>`+"\n", x, y, anchor, html.EscapeString(content))
	}
	box := func(x, y, width, height float64, colour string) {
		fmt.Fprintf(&svg, `<rect x="%.0f" y="%.0f" width="%.0f" height="%.0f" fill="%s"/>`+"\n", x, y, width, height, colour)
	}
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="11">`+"\n", width, height)
	box(0, 0, float64(width), float64(height), "white")
	text(left, 20, "start", "Times faster than the faster SQLite driver")
	for i := range r.ratios(results[0]) {
		box(float64(left+120*i), 31, 10, 10, colours[i])
		text(float64(left+120*i+15), 40, "start", r.contestants[i].name)
	}
	for _, ratio := range []float64{1, 3, 10, 30, 100, 300, 1000} {
		box(place(ratio), top-4, 1, float64(perRow*len(results)+4), "#ddd")
		text(place(ratio), float64(height-8), "middle", fmt.Sprintf("%g×", ratio))
	}
	for row, one := range results {
		y := float64(top + perRow*row)
		text(left-10, y+perBar+4, "end", one.workload)
		for i, ratio := range r.ratios(one) {
			box(min(left, place(ratio)), y+float64(perBar*i), math.Abs(place(ratio)-left), perBar-1, colours[i])
			text(max(left, place(ratio))+4, y+float64(perBar*i+9), "start", rounded(ratio)+"×")
		}
	}
	return svg.String() + "</svg>\n"
}

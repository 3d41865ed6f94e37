package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
)

// ratios returns how many times faster each of ours is than the faster SQLite.
func (r *race) ratios(one result) (ratios []float64) {
	best := math.Inf(1)
	for i, c := range r.contestants {
		if !c.ours {
			best = min(best, float64(one.times[i]))
		}
	}
	for i, c := range r.contestants {
		if c.ours && !math.IsInf(best, 1) {
			ratios = append(ratios, best/float64(one.times[i]))
		}
	}
	return ratios
}

func (r *race) geometricMeans(results []result) []float64 {
	means := make([]float64, len(r.ratios(results[0])))
	for i := range means {
		for _, one := range results {
			means[i] += math.Log(r.ratios(one)[i])
		}
		means[i] = math.Exp(means[i] / float64(len(results)))
	}
	return means
}

func rounded(n float64) string {
	if n < 10 {
		return strconv.FormatFloat(n, 'f', 1, 64)
	}
	return strconv.FormatFloat(n, 'f', 0, 64)
}

func showTime(t time.Duration) string {
	if t >= 2*time.Second {
		return rounded(t.Seconds()) + " s"
	}
	if t >= 10*time.Millisecond {
		return rounded(t.Seconds()*1e3) + " ms"
	}
	return rounded(t.Seconds()*1e6) + " µs"
}

func showRatios(ratios []float64) string {
	var texts []string
	for _, ratio := range ratios {
		texts = append(texts, rounded(ratio)+"×")
	}
	return strings.Join(texts, ", ")
}

func tableRow(cells ...string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// table returns results in Markdown.
func (r *race) table(title string, results []result) string {
	if len(results) == 0 {
		return ""
	}
	head := []string{title}
	for _, c := range r.contestants {
		head = append(head, c.name)
	}
	text := tableRow(append(head, "Times faster", "Aim")...) + "|---" + strings.Repeat("|--:", len(head)+1) + "|\n"
	for _, one := range results {
		cells := []string{one.workload}
		for _, t := range one.times {
			cells = append(cells, showTime(t))
		}
		text += tableRow(append(cells, showRatios(r.ratios(one)), fmt.Sprintf("%g×", one.target))...)
	}
	cells := append([]string{"Geometric mean"}, make([]string, len(r.contestants))...)
	return text + tableRow(append(cells, showRatios(r.geometricMeans(results)), "")...) + "\n"
}

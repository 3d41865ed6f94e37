package terminal

import (
	"io"
	"sync"
	"time"

	"github.com/schollz/progressbar/v3"
)

// patience is how long work runs before it gets a bar.
const patience = 500 * time.Millisecond

// Progress shows a bar for long work at a terminal, and nothing elsewhere.
// It is safe for concurrent use. The bar is only a courtesy, so its failures are dropped.
type Progress struct {
	out   io.Writer // nil unless it is a terminal
	began time.Time

	mu   sync.Mutex
	name string
	bar  *progressbar.ProgressBar
}

// NewProgress starts the clock.
func NewProgress(w io.Writer) *Progress {
	if !Is(w) {
		w = nil
	}
	return &Progress{out: w, began: time.Now()}
}

// Show tells how far a named part of the work has come.
func (p *Progress) Show(name string, done, total int64) {
	if p.out == nil || total <= 0 || time.Since(p.began) < patience {
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar == nil || name != p.name {
		p.clear()
		label := []rune(Escape(name))
		if most := max(10, Width(p.out)/2-10); len(label) > most {
			label = append(label[:most], '…')
		}
		p.name, p.bar = name, progressbar.NewOptions64(total+1, progressbar.OptionSetWriter(p.out), progressbar.OptionSetDescription(string(label)),
			progressbar.OptionSetWidth(max(5, Width(p.out)/2-20)), progressbar.OptionThrottle(100*time.Millisecond))
	}
	_ = p.bar.Set64(min(done, total))
}

// Clear takes the bar off the screen, until the next Show.
func (p *Progress) Clear() {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.clear()
}

func (p *Progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}

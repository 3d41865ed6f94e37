package render

import (
	"strings"

	"github.com/rivo/uniseg"
)

// pad fills text up to a width on the screen, where some characters take two columns and some none.
func pad(text string, width int, right bool) string {
	blanks := strings.Repeat(" ", max(0, width-uniseg.StringWidth(text)))
	if right {
		return blanks + text
	}
	return text + blanks
}

// wrap breaks lines that pass a width, after a blank where there is one.
func wrap(lines []string, width int) (wrapped []string) {
	for _, line := range lines {
		for end := breakAt(line, width); end < len(line); end = breakAt(line, width) {
			wrapped, line = append(wrapped, line[:end]), line[end:]
		}
		wrapped = append(wrapped, line)
	}
	return wrapped
}

func breakAt(line string, width int) (end int) {
	for state := -1; end < len(line); {
		var character string
		var columns int
		character, _, columns, state = uniseg.FirstGraphemeClusterInString(line[end:], state)
		if width -= columns; width < 0 && end > 0 {
			if blank := strings.LastIndexByte(line[:end], ' '); blank > 0 {
				return blank + 1
			}
			return end
		}
		end += len(character)
	}
	return end
}

// Package terminal keeps users' text from acting on a terminal, and shows progress on one.
package terminal

import (
	"io"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// acts reports whether a character moves the cursor, starts an escape sequence or reorders the text around it.
func acts(r rune) bool {
	return unicode.IsControl(r) || r >= '\u2028' && unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Escape spells control characters, and bytes that are not UTF-8, as Go does: \n, \x1b, \xff.
func Escape(text string) string { return escapeBut("", text) }

func escapeBut(kept, text string) string {
	var b strings.Builder
	copied := 0
	for at := 0; at < len(text); {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size == 1 || acts(r) && !strings.ContainsRune(kept, r) {
			b.WriteString(text[copied:at])
			b.WriteString(strings.Trim(strconv.QuoteToASCII(text[at:at+size]), `"`))
			copied = at + size
		}
		at += size
	}
	if copied == 0 {
		return text
	}
	return b.String() + text[copied:]
}

// Safe returns a writer that escapes as Escape does, except for line feeds and tabs.
func Safe(w io.Writer) io.Writer { return &safeWriter{to: w} }

type safeWriter struct {
	to      io.Writer
	partial string // the start of a character that the next write completes
}

func (w *safeWriter) Write(p []byte) (int, error) {
	text := w.partial + string(p)
	end := len(text)
	for at := max(0, end-utf8.UTFMax+1); at < end; at++ {
		if !utf8.FullRuneInString(text[at:]) {
			end = at
		}
	}
	w.partial = text[end:]
	_, err := io.WriteString(w.to, escapeBut("\n\t", text[:end]))
	return len(p), err
}

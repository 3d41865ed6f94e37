package terminal

import (
	"io"
	"os"

	"golang.org/x/term"
)

// Is reports whether a reader or writer is a terminal.
func Is(stream any) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

// Width returns the columns of a terminal, or 0 for any other writer.
func Width(w io.Writer) (columns int) {
	if file, ok := w.(*os.File); ok {
		columns, _, _ = term.GetSize(int(file.Fd())) // fails unless it is a terminal
	}
	return max(columns, 0)
}

// Guard returns w, made Safe if it is a terminal.
func Guard(w io.Writer) io.Writer {
	if Is(w) {
		return Safe(w)
	}
	return w
}

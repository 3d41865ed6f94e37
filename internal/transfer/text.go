package transfer

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/dbfind/dbfind/internal/textfile"
)

const (
	chunkSize = 256 << 10
	maxRow    = 128 << 20
)

// textReader holds a chunk of a file as one string, so that cells are parts of it and cost no allocation.
type textReader struct {
	text string // what has been read and not taken
	line int    // of its start
	eof  bool

	file    *io.SectionReader
	decoded io.Reader
	buffer  []byte
}

func newTextReader(in *Input, encoding textfile.Encoding) (*textReader, error) {
	t := &textReader{line: 1, file: in.reader()}
	t.decoded = encoding.Reader(t.file)
	err := t.fill()
	t.text = strings.TrimLeft(t.text, "\uFEFF")
	return t, err
}

func (t *textReader) progress() (done, total int64) { return progressOf(t.file) }

// fill lengthens the text, by at least as much as it has, so that a long row is not scanned too often.
func (t *textReader) fill() error {
	if len(t.text) > maxRow {
		return fmt.Errorf("line %d: the row is longer than %d MB; is a quote left open?", t.line, maxRow>>20)
	}
	if size := max(chunkSize, len(t.text)); size > len(t.buffer) {
		t.buffer = make([]byte, size)
	}
	n, err := io.ReadFull(t.decoded, t.buffer)
	t.text += string(t.buffer[:n])
	if t.eof = errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF); t.eof {
		t.text = strings.TrimSuffix(t.text, "\x1A") // DOS ends a file so
		return nil
	}
	return err
}

// take returns what measure finds at the start of the text. If that is all of it, or -1, there may be more to come.
func (t *textReader) take(measure func(text string) int) (taken string, line int, err error) {
	for {
		size := measure(t.text)
		switch {
		case t.eof && t.text == "":
			return "", t.line, io.EOF
		case t.eof && size < 0:
			size = len(t.text)
		case !t.eof && (size < 0 || size == len(t.text)):
			if err := t.fill(); err != nil {
				return "", t.line, err
			}
			continue
		}
		taken, line, t.text = t.text[:size], t.line, t.text[size:]
		if t.line += strings.Count(taken, "\n"); strings.Contains(taken, "\r") {
			t.line += strings.Count(taken, "\r") - strings.Count(taken, "\r\n")
		}
		return taken, line, nil
	}
}

// lineLength measures a line with its LF, CR LF or CR.
func lineLength(text string) int {
	for at := range len(text) {
		if c := text[at]; c == '\n' || c == '\r' {
			return afterLineEnd(text, at)
		}
	}
	return -1
}

func afterLineEnd(text string, at int) int {
	if strings.HasPrefix(text[at:], "\r\n") {
		return at + 2
	}
	return min(at+1, len(text))
}

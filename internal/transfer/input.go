package transfer

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
)

// Input is a file that can be read any number of times.
type Input struct {
	Name string

	file      *os.File
	size      int64
	temporary bool
}

// Open opens a file, or stdin for "-". A pipe, or the contents of a .gz file, go to a temporary file first.
func Open(path string, stdin io.Reader) (*Input, error) {
	in, err := open(path, stdin)
	if err != nil || !strings.EqualFold(filepath.Ext(path), ".gz") {
		return in, err
	}
	defer in.Close()
	contents, err := gzip.NewReader(in.reader())
	if err != nil {
		return nil, fmt.Errorf("%s: %w", in.Name, err)
	}
	return spool(in.Name, contents)
}

func open(path string, stdin io.Reader) (*Input, error) {
	if path == "-" {
		return spool("standard input", stdin)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	in := &Input{Name: path, file: file}
	info, err := file.Stat()
	if err == nil && info.Mode().IsRegular() {
		in.size = info.Size()
		return in, nil
	}
	defer in.Close()
	if err != nil || info.IsDir() {
		return nil, cmp.Or(err, fmt.Errorf("%s is a folder; leave the set out to import a folder of Eloquence export files", path))
	}
	return spool(path, file)
}

func spool(name string, r io.Reader) (*Input, error) {
	file, err := os.CreateTemp("", "dbfind-import-")
	if err != nil {
		return nil, err
	}
	// Where an open file can be removed, not even a kill leaves it behind.
	in := &Input{Name: name, file: file, temporary: os.Remove(file.Name()) != nil}
	if in.size, err = io.Copy(file, r); err != nil {
		in.Close()
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return in, nil
}

// Close ends the reading. Nothing is lost if that fails.
func (in *Input) Close() {
	_ = in.file.Close()
	if in.temporary {
		_ = os.Remove(in.file.Name())
	}
}

func (in *Input) reader() *io.SectionReader { return io.NewSectionReader(in.file, 0, in.size) }

func (in *Input) start() []byte {
	start := make([]byte, 512)
	n, _ := in.file.ReadAt(start, 0) // a failure comes again when the file is read
	return start[:n]
}

// format goes by the option, else by the contents where they are unmistakable, else by the name.
func (in *Input) format(given Format) (Format, error) {
	start, named := in.start(), formatNamed(in.Name)
	text := bytes.TrimLeft(start, "\uFEFF \t\r\n")
	switch has := func(mark string) bool { return bytes.HasPrefix(start, []byte(mark)) }; {
	case given != "" || named == Fixed:
		return cmp.Or(given, named), nil
	case has("PK\x03\x04"):
		return Workbook, nil
	case has("\xD0\xCF\x11\xE0"):
		return "", errors.New("it is an old .xls workbook, or one with a password; save it as plain .xlsx")
	case named != "" && named != Markdown:
		return named, nil
	case bytes.HasPrefix(text, []byte("{")) || bytes.HasPrefix(bytes.Join(bytes.Fields(text), nil), []byte("[{")):
		return JSONLines, nil
	default:
		return CSV, nil
	}
}

func progressOf(r *io.SectionReader) (done, total int64) {
	done, _ = r.Seek(0, io.SeekCurrent) // cannot fail
	return done, r.Size()
}

package store

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"encoding/hex"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"strconv"

	"github.com/cockroachdb/pebble/v2/vfs"
)

// stamp describes the first bytes of one of Pebble's files, which are written to it too.
type stamp struct {
	name     string
	size     int64
	checksum uint32
}

const (
	stampLine = "%s %d %08x\n"
	// A list ends with the stamp of its own lines, so that its damage is not blamed on a file.
	listName = "."
)

func (s *stamp) Write(more []byte) (int, error) {
	s.extend(more)
	return len(more), nil
}

func (s *stamp) extend(more []byte) {
	s.size, s.checksum = s.size+int64(len(more)), crc32.Update(s.checksum, crc32.IEEETable, more)
}

// stampOf stamps a file, but at most so many bytes of it.
func stampOf(files vfs.FS, dir, name string, most int64) (stamp, error) {
	s := stamp{name: name}
	file, err := files.Open(files.PathJoin(dir, name))
	if err != nil {
		return s, err
	}
	_, err = io.Copy(&s, io.LimitReader(file, most))
	return s, cmp.Or(err, file.Close())
}

func (s stamp) verify(files vfs.FS, dir string) error {
	switch found, err := stampOf(files, dir, s.name, s.size); {
	case errors.Is(err, fs.ErrNotExist):
		return missing(files.PathJoin(dir, s.name))
	case err == nil && found != s:
		return damaged(files.PathJoin(dir, s.name), errors.New("it is not as it was written"))
	default:
		return err
	}
}

// appendStamps takes an empty text.
func appendStamps(text []byte, stamps []stamp) []byte {
	for _, s := range stamps {
		text = s.appendLine(text)
	}
	return stamp{listName, int64(len(text)), crc32.ChecksumIEEE(text)}.appendLine(text)
}

// appendLine writes a stampLine without fmt, since each commit waits for it.
func (s stamp) appendLine(text []byte) []byte {
	text = strconv.AppendInt(append(append(text, s.name...), ' '), s.size, 10)
	return append(hex.AppendEncode(append(text, ' '), binary.BigEndian.AppendUint32(nil, s.checksum)), '\n')
}

// parseStamps ignores what follows the list, which is left of a longer one.
func parseStamps(text []byte) (stamps []stamp, isWhole bool) {
	for line := range bytes.Lines(text) {
		var s stamp
		if _, err := fmt.Sscanf(string(line), stampLine, &s.name, &s.size, &s.checksum); err != nil || s.name == listName {
			break
		}
		stamps = append(stamps, s)
	}
	return stamps, bytes.HasPrefix(text, appendStamps(nil, stamps))
}

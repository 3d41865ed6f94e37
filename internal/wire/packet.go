package wire

import (
	"bufio"
	"encoding/binary"
	"io"
	"slices"

	"github.com/dolthub/vitess/go/mysql"
)

// A message travels in packets. Each has three bytes of length and a sequence
// number, and one of the greatest length is followed by another.
const headerSize = 4

// request is a message from the client.
type request struct {
	payload  []byte // only its start, if it is too large
	tooLarge bool
	sequence byte // of the first packet of the answer
}

// command is 0, which no client may send, for an empty request.
func (r request) command() byte {
	if len(r.payload) == 0 {
		return 0
	}
	return r.payload[0]
}

func (r request) expectsAnswer() bool {
	return r.command() != mysql.ComStmtClose && r.command() != mysql.ComStmtSendLongData
}

// readRequest skips what is past the limit, so that the client can be told, and go on.
func readRequest(in *bufio.Reader, limit int) (r request, err error) {
	for length := mysql.MaxPacketSize; length == mysql.MaxPacketSize; {
		var header [headerSize]byte
		if _, err := io.ReadFull(in, header[:]); err != nil {
			return r, err
		}
		length, r.sequence = int(binary.LittleEndian.Uint32(header[:])&mysql.MaxPacketSize), header[3]+1
		had := len(r.payload)
		kept := min(length, limit-had)
		r.payload, r.tooLarge = slices.Grow(r.payload, kept)[:had+kept], r.tooLarge || kept < length
		if _, err := io.ReadFull(in, r.payload[had:]); err != nil {
			return r, err
		}
		if _, err := in.Discard(length - kept); err != nil {
			return r, err
		}
	}
	return r, nil
}

// packetWriter sends messages. As its Writer does, it keeps the first error.
type packetWriter struct {
	*bufio.Writer
	sequence byte
	scratch  []byte
}

// start returns an empty message, in memory that send takes back.
func (w *packetWriter) start() []byte { return w.scratch[:0] }

// send reports whether the client can still be reached.
func (w *packetWriter) send(message []byte) bool {
	if cap(message) <= bufferSize {
		w.scratch = message
	}
	for {
		length := min(len(message), mysql.MaxPacketSize)
		_, _ = w.Write(append(w.AvailableBuffer(), byte(length), byte(length>>8), byte(length>>16), w.sequence))
		_, err := w.Write(message[:length])
		if w.sequence++; err != nil || length < mysql.MaxPacketSize {
			return err == nil
		}
		message = message[length:]
	}
}

var le = binary.LittleEndian

// appendLength appends what the protocol calls a length-encoded integer.
func appendLength(b []byte, n uint64) []byte {
	switch {
	case n < 251:
		return append(b, byte(n))
	case n < 1<<16:
		return le.AppendUint16(append(b, 0xfc), uint16(n))
	case n < 1<<24:
		return append(b, 0xfd, byte(n), byte(n>>8), byte(n>>16))
	default:
		return le.AppendUint64(append(b, 0xfe), n)
	}
}

func appendString[T string | []byte](b []byte, s T) []byte {
	return append(appendLength(b, uint64(len(s))), s...)
}

// fields takes a request apart. Past its end it gives zeros, and is marked short.
type fields struct {
	rest  []byte
	short bool
}

func (f *fields) bytes(n uint64) []byte {
	if n > uint64(len(f.rest)) {
		f.rest, f.short = nil, true
		return nil
	}
	taken := f.rest[:n]
	f.rest = f.rest[n:]
	return taken
}

func (f *fields) uint(size uint64) uint64 {
	var wide [8]byte
	copy(wide[:], f.bytes(size))
	return le.Uint64(wide[:])
}

func (f *fields) string() string {
	length := f.uint(1)
	switch length {
	case 0xfc:
		length = f.uint(2)
	case 0xfd:
		length = f.uint(3)
	case 0xfe:
		length = f.uint(8)
	}
	return string(f.bytes(length))
}

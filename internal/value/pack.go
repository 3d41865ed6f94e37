package value

import "encoding/binary"

const (
	packedJSON = 0x80
	packedHead = 1 + 2 + 4 + 8
)

// Pack appends v in a form that Unpack reads, for rows that a statement sets aside.
func (v Value) Pack(dst []byte) []byte {
	tag := byte(v.kind)
	if v.json {
		tag |= packedJSON
	}
	switch dst = append(dst, tag); v.kind {
	case Null:
		return dst
	case Int, Uint, Float:
		return binary.LittleEndian.AppendUint64(dst, uint64(v.n))
	case Text, Bytes:
	default:
		dst = binary.LittleEndian.AppendUint16(dst, uint16(v.scale))
		dst = binary.LittleEndian.AppendUint32(dst, uint32(v.nanos))
		dst = binary.LittleEndian.AppendUint64(dst, uint64(v.n))
	}
	return append(binary.LittleEndian.AppendUint32(dst, uint32(len(v.s))), v.s...)
}

// Unpack takes one value off the front of packed. Its text shares that memory.
func Unpack(packed string) (v Value, rest string) {
	v.kind, v.json = Kind(packed[0]&^packedJSON), packed[0]&packedJSON != 0
	switch v.kind {
	case Null:
		return v, packed[1:]
	case Int, Uint, Float:
		v.n = int64(binary.LittleEndian.Uint64([]byte(packed[1:9])))
		return v, packed[9:]
	case Text, Bytes:
		rest = packed[1:]
	default:
		head := []byte(packed[:packedHead])
		v.scale, v.nanos = int16(binary.LittleEndian.Uint16(head[1:])), int32(binary.LittleEndian.Uint32(head[3:]))
		v.n, rest = int64(binary.LittleEndian.Uint64(head[7:])), packed[packedHead:]
	}
	end := 4 + int(binary.LittleEndian.Uint32([]byte(rest[:4])))
	v.s = rest[4:end]
	return v, rest[end:]
}

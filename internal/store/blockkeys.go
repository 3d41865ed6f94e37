package store

import (
	"encoding/binary"
	"errors"
	"hash/crc32"

	"github.com/cockroachdb/pebble/v2"
	"github.com/cockroachdb/pebble/v2/rangekey"
)

// blockKeysName names a property that each block of a table has in the table's index: the hashes of its bulky keys.
const blockKeysName = "dbfind.keys.1"

const keyHashSize = 4

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func keyHash(key []byte) uint32 { return crc32.Checksum(key, castagnoli) }

// isBulky tells the keys of pages, leaves and large records, which are read one by one.
func isBulky(key []byte) bool {
	if len(key) < prefixSize {
		return false
	}
	tag := key[prefixSize-1]
	return tag == pageTag || tag == leafTag || tag == overflowTag
}

// blockKeys collects the property while Pebble writes a table.
type blockKeys struct{ hashes []byte }

func newBlockKeys() pebble.BlockPropertyCollector { return new(blockKeys) }

func (*blockKeys) Name() string { return blockKeysName }

func (c *blockKeys) AddPointKey(key pebble.InternalKey, _ []byte) error {
	if isBulky(key.UserKey) {
		c.hashes = binary.BigEndian.AppendUint32(c.hashes, keyHash(key.UserKey))
	}
	return nil
}

func (c *blockKeys) FinishDataBlock(property []byte) ([]byte, error) {
	property, c.hashes = append(property, c.hashes...), c.hashes[:0]
	return property, nil
}

func (*blockKeys) AddRangeKeys(rangekey.Span) error                 { return nil }
func (*blockKeys) AddPrevDataBlockToIndexBlock()                    {}
func (*blockKeys) FinishIndexBlock(property []byte) ([]byte, error) { return property, nil }
func (*blockKeys) FinishTable(property []byte) ([]byte, error)      { return property, nil }
func (*blockKeys) SupportsSuffixReplacement() bool                  { return false }

func (*blockKeys) AddCollectedWithSuffixReplacement(_, _, _ []byte) error {
	return errors.ErrUnsupported
}

// hashesIn finds the property among those of a block. Each is a number, a length and its bytes, and ours has the number 0.
func hashesIn(properties []byte) []byte {
	if len(properties) == 0 || properties[0] != 0 {
		return nil
	}
	length, size := binary.Uvarint(properties[1:])
	return properties[1+size:][:length]
}

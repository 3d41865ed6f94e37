package function

import (
	"crypto/md5"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"hash"
	"hash/crc32"

	"github.com/dbfind/dbfind/internal/value"
)

var hashFunctions = family{
	"md5":   define(1, 1, givesText, func(c *call) value.Value { return c.digest(md5.New()) }),
	"sha":   define(1, 1, givesText, func(c *call) value.Value { return c.digest(sha1.New()) }),
	"sha1":  define(1, 1, givesText, func(c *call) value.Value { return c.digest(sha1.New()) }),
	"sha2":  define(2, 2, givesText, sha2),
	"crc32": define(1, 1, givesInt, func(c *call) value.Value { return value.NewInt(int64(crc32.ChecksumIEEE([]byte(c.text(0))))) }),
}

func (c *call) digest(h hash.Hash) value.Value {
	h.Write([]byte(c.text(0)))
	return value.NewText(hex.EncodeToString(h.Sum(nil)))
}

var sha2ByBits = map[int]func() hash.Hash{
	0: sha256.New, 224: sha256.New224, 256: sha256.New, 384: sha512.New384, 512: sha512.New,
}

func sha2(c *call) value.Value {
	start, ok := sha2ByBits[c.int(1)]
	if !ok {
		return null
	}
	return c.digest(start())
}

package function

import (
	"encoding/binary"
	"math"
	"net/netip"
	"strings"

	"github.com/google/uuid"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/internal/value"
)

// The functions of UUIDs and IP addresses.
var identifierFunctions = family{
	"uuid":        define(0, 0, givesText, func(*call) value.Value { return value.NewText(uuid.NewString()) }).volatile(),
	"is_uuid":     define(1, 1, givesInt, func(c *call) value.Value { return value.NewBool(uuid.Validate(c.text(0)) == nil) }),
	"uuid_to_bin": define(1, 2, givesBytes, uuidToBytes),
	"bin_to_uuid": define(1, 2, givesText, uuidFromBytes),

	"inet_aton":  define(1, 1, givesInt, addressToNumber),
	"inet_ntoa":  define(1, 1, givesText, addressFromNumber),
	"inet6_aton": define(1, 1, givesBytes, addressToBytes),
	"inet6_ntoa": define(1, 1, givesText, addressFromBytes),
	"is_ipv4":    define(1, 1, givesInt, func(c *call) value.Value { return value.NewBool(c.address(0).Is4()) }),
	"is_ipv6":    define(1, 1, givesInt, func(c *call) value.Value { return value.NewBool(c.address(0).Is6()) }),
}

func uuidToBytes(c *call) value.Value {
	id, err := uuid.Parse(c.text(0))
	if err != nil || uuid.Validate(c.text(0)) != nil {
		return c.fail(dberr.BadValue, "%s is not a UUID; write 32 hexadecimal digits, with or without the dashes", c.quoted(0))
	}
	b := string(id[:])
	if c.intOr(1, 0) != 0 {
		b = b[6:8] + b[4:6] + b[:4] + b[8:]
	}
	return value.NewBytes(b)
}

func uuidFromBytes(c *call) value.Value {
	b := c.text(0)
	if len(b) != len(uuid.Nil) {
		return c.fail(dberr.BadValue, "%s has %d bytes, and a UUID has 16", c.quoted(0), len(b))
	}
	if c.intOr(1, 0) != 0 {
		b = b[4:8] + b[2:4] + b[:2] + b[8:]
	}
	return value.NewText(uuid.UUID([]byte(b)).String())
}

// address returns the zero Addr for text that is no address.
func (c *call) address(i int) netip.Addr {
	if strings.Contains(c.text(i), "%") {
		return netip.Addr{}
	}
	address, _ := netip.ParseAddr(c.text(i))
	return address
}

func addressToNumber(c *call) value.Value {
	address := c.address(0)
	if !address.Is4() {
		return null
	}
	return code(string(address.AsSlice()))
}

func addressFromNumber(c *call) value.Value {
	n := c.bits(0)
	if n > math.MaxUint32 {
		return null
	}
	return addressText(binary.BigEndian.AppendUint32(nil, uint32(n)))
}

func addressToBytes(c *call) value.Value {
	address := c.address(0)
	if !address.IsValid() {
		return null
	}
	return value.NewBytes(string(address.AsSlice()))
}

func addressFromBytes(c *call) value.Value { return addressText([]byte(c.text(0))) }

func addressText(b []byte) value.Value {
	address, ok := netip.AddrFromSlice(b)
	if !ok {
		return null
	}
	return value.NewText(address.String())
}

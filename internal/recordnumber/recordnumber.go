// Package recordnumber spells the number that ends an index entry: a marked byte
// that counts the digits, and those, in base 128. So 300 is 82 02 2C.
// Spellings sort as the numbers do, and read from either side.
package recordnumber

import "math/bits"

// mark is the bit that the count has and no digit does.
const mark = 0x80

// Append appends a number to the rest of its entry.
func Append(entry []byte, number uint64) []byte {
	digits := (bits.Len64(number) + 6) / 7
	for entry = append(entry, mark|byte(digits)); digits > 0; digits-- {
		entry = append(entry, byte(number>>(7*(digits-1)))&^mark)
	}
	return entry
}

// Of returns the number at the end of an entry.
func Of[E string | []byte](entry E) (number uint64) {
	for at, shift := len(entry)-1, uint(0); entry[at] < mark; at, shift = at-1, shift+7 {
		number |= uint64(entry[at]) << (shift % 64)
	}
	return number
}

// OfThreeDigits reads without a loop the spelling that most numbers of a large set have. It reports false for any other.
func OfThreeDigits(spelling []byte) (uint64, bool) {
	if len(spelling) != 4 {
		return 0, false
	}
	return uint64(spelling[1])<<14 | uint64(spelling[2])<<7 | uint64(spelling[3]), true
}

// Trim returns an entry without its number.
func Trim(entry []byte) []byte {
	end := len(entry) - 1
	for entry[end] < mark {
		end--
	}
	return entry[:end]
}

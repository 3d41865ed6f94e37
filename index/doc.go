// Package index turns records into ordered keys, and DBFIND arguments into
// ranges of those keys.
//
// Keys obey three laws, under a plain comparison of bytes:
//
//   - Order: keys sort as their values do.
//   - Identity: equal values have one key, however they are spelled.
//   - Self-delimiting: no key starts another, so segments can be joined and a
//     record number can follow.
//
// Each segment is encoded by its type:
//
//	I1 -2, 2            7F FE, 80 02          the sign bit is flipped
//	K1 2                00 02
//	Z2 "0K", "02", "0B" 00 97, 01 02, 01 02   a sign byte, then digits; nines' complement below zero
//	E2 -1, 1            40 7F FF FF, BF 80 00 00
//	X4 "AB"             41 42 20 20
//	VARCHAR "A\x00"     41 00 FF 00 01        00 is escaped, and 00 01 ends the text
//	CHAR "A B"          41 20 03 42 20 02     20 02 stands for the endless padding; an inner blank
//	                                          is 20 01 or 20 03, as what follows sorts below or above it
//
// A nullable segment starts with 00 for NULL and 01 for a value. A case-blind
// one is folded first. A descending one has every bit inverted. In AR order a
// text follows its rank: its value if it is a number, or else its length. The
// record number ends an entry, and reads from either side: 300 is 82 02 2C.
//
// Only the structured argument of DBFIND modes 4 and 24 is for users ([Structured],
// [ParseStructured], [Operator], [Part], [PartKind], [JoinParts] and [SplitParts],
// with their constants); the rest serves dbfind's own packages.
package index

// Package codec turns the values of a schema's items into bytes and back, and
// lays those out in records. The bytes are IMAGE's, and part of the stored format.
package codec

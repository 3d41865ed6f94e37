package driver

import (
	sqldriver "database/sql/driver"
	"unsafe"
)

// boxes puts values of one type into interfaces, with one allocation for many
// where Go would make one for each. That is a fifth of the cost of a row.
//
// An interface is a type and a pointer to a value that never changes. Here it
// points into a slab, each place of which is given out once.
type boxes[T int64 | float64 | string] struct{ free []T }

const slabBytes = 512

func (b *boxes[T]) box(v T) (boxed sqldriver.Value) {
	var zero T
	if len(b.free) == 0 {
		b.free = make([]T, slabBytes/unsafe.Sizeof(zero))
	}
	b.free[0], boxed = v, zero
	(*[2]unsafe.Pointer)(unsafe.Pointer(&boxed))[1] = unsafe.Pointer(&b.free[0])
	b.free = b.free[1:]
	return boxed
}

package dberr

import (
	"fmt"
	"runtime"
	"strings"
)

// Panic makes an error of a recovered panic, with the place where that began.
// It must be called by the deferred function that recovered.
func Panic(caught any) *Error {
	var callers [32]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	var places []string
	for more := true; more && len(places) < 3; {
		var frame runtime.Frame
		if frame, more = frames.Next(); !strings.HasPrefix(frame.Function, "runtime.") {
			places = append(places, fmt.Sprintf("%s:%d", frame.Function[strings.LastIndexByte(frame.Function, '/')+1:], frame.Line))
		}
	}
	return New(Internal, "internal error, which changed nothing: %v in %s; please report it", caught, strings.Join(places, " < "))
}

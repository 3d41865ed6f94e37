package transfer

import (
	"fmt"
	"io"
	"strings"

	"github.com/dbfind/dbfind/internal/outfile"
)

// rejects takes bad rows as the file had them, so that they can be corrected and imported.
type rejects struct {
	*job
	path     string // "" if a bad row ends the import
	preamble string
	file     *outfile.File
	count    int64
}

func (r *rejects) take(raw string, why error, ends bool) (err error) {
	switch {
	case ends:
		return why
	case r.path == "":
		return fmt.Errorf("%w (nothing was imported; --rejects FILE sets bad rows aside)", why)
	case r.file == nil:
		if r.file, err = outfile.Create(r.path); err != nil {
			return err
		}
		raw = r.asLine(r.preamble) + raw
	}
	r.count++
	r.note("%s: %v", r.in.Name, why)
	_, err = io.WriteString(r.file, r.asLine(raw))
	return err
}

func (r *rejects) asLine(raw string) string {
	if r.format == Fixed || raw == "" || strings.HasSuffix(raw, "\n") || strings.HasSuffix(raw, "\r") {
		return raw
	}
	return raw + "\n"
}

// finish puts the file in its place unless the import has failed.
func (r *rejects) finish(failure error) error {
	if r.file == nil {
		return failure
	}
	return r.file.Finish(failure)
}

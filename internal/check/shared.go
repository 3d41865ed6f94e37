package check

import (
	"os"
	"path/filepath"
	"testing"
)

// SharedFile returns the path of a data file that is not ours to keep in the
// repository. It skips the test unless DBFIND_TESTDATA names their folder.
func SharedFile(t testing.TB, name string) string {
	t.Helper()
	folder := os.Getenv("DBFIND_TESTDATA")
	if folder == "" {
		t.Skipf("skipped: set DBFIND_TESTDATA to the folder that holds %s", name)
	}
	path := filepath.Join(folder, name)
	_, err := os.Stat(path)
	NoError(t, err)
	return path
}

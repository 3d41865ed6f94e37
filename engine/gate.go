package engine

import (
	"io/fs"
	"os"
	"slices"
	"sync"
)

// gate lets one goroutine at a time open or close a folder. Either can take
// long, as after a crash, and must not hold up other folders.
type gate struct {
	identity fs.FileInfo

	mu     sync.Mutex
	folder *folder // nil until it has been opened

	// gates.mu guards these.
	passing int  // goroutines that hold mu or wait for it
	lingers bool // the last DB has closed, and the files stay open for a transaction
}

// gates finds a gate by the folder's identity in the file system. Pebble's own
// lock compares paths, so a symbolic link would open one folder twice.
var gates struct {
	mu  sync.Mutex
	all []*gate
}

// enterGate waits for the gate of a folder. The caller leaves it.
func enterGate(identity fs.FileInfo) *gate {
	gates.mu.Lock()
	at := slices.IndexFunc(gates.all, func(g *gate) bool { return os.SameFile(g.identity, identity) })
	if at < 0 {
		at, gates.all = len(gates.all), append(gates.all, &gate{identity: identity})
	}
	g := gates.all[at]
	g.passing++
	forgetClosedFolders()
	gates.mu.Unlock()
	g.mu.Lock()
	return g
}

// forgetClosedFolders looks again at those that lingered, without waiting for
// one that is closing just now. It needs gates.mu.
func forgetClosedFolders() {
	for _, g := range gates.all {
		if g.lingers && g.passing == 0 {
			g.passing++
			go func() {
				g.mu.Lock()
				g.leave()
			}()
		}
	}
}

// leave lets the next one in, or drops the gate if its folder is closed and nobody waits.
func (g *gate) leave() {
	defer g.mu.Unlock()
	closed := g.folder == nil || g.folder.isClosed()
	gates.mu.Lock()
	defer gates.mu.Unlock()
	g.lingers = !closed && g.folder.users == 0
	if g.passing--; closed && g.passing == 0 {
		gates.all = slices.DeleteFunc(gates.all, func(other *gate) bool { return other == g })
	}
}

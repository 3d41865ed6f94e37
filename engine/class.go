package engine

import "github.com/dbfind/dbfind/internal/core"

// Class is a user class, from 1 to 63, or Creator.
type Class int

// Creator may do everything.
const Creator = Class(core.Creator)

package core

import (
	"slices"

	"github.com/dbfind/dbfind/schema"
)

// canFollow reports whether both trees of a path are sound. If not, they would only be reported again.
func (c *checker) canFollow(p *Path) bool {
	return !c.unsound[p.Chains.Space] && !c.unsound[p.Master.KeyTree().Space]
}

// checkPaths sees that each chain of a detail has its master entry.
func (c *checker) checkPaths(detail *Set) error {
	for _, p := range detail.ToMasters {
		if !c.canFollow(p) {
			continue
		}
		var orphans culprits
		err := c.eachWellFormed(c.Tx, detail, func(number uint64, record string) error {
			head, err := c.firstWith(p.Master.KeyTree(), c.KeyOf(p.Chains, record))
			if head == 0 {
				orphans.add(number)
			}
			return err
		})
		if err != nil {
			return err
		}
		place := Fault{Set: detail.Table, Index: detail.Paths[p.Number-1].Item, Repairable: p.Master.Kind == schema.Automatic}
		c.reportAll(place, orphans, "the master "+p.Master.Table+" lacks the entry of a chain")
	}
	return nil
}

// checkAutomatic sees that each entry of an automatic master has a chain.
func (c *checker) checkAutomatic(master *Set) error {
	if master.Kind != schema.Automatic || slices.ContainsFunc(master.ToDetails, func(p *Path) bool { return !c.canFollow(p) }) {
		return nil
	}
	var chainless culprits
	err := c.eachWellFormed(c.Tx, master, func(number uint64, record string) error {
		p, err := c.pathWithChain(master, c.KeyOf(master.KeyTree(), record))
		if p == nil {
			chainless.add(number)
		}
		return err
	})
	c.reportAll(Fault{Set: master.Table, Repairable: true}, chainless, "an automatic entry has no chain")
	return err
}

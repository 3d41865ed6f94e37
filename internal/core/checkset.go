package core

import "github.com/dbfind/dbfind/schema"

// isWellFormed reports whether a record is one that the set's layout could have made.
func (s *Set) isWellFormed(record string) bool {
	var again string
	err := contained(func() (err error) {
		again, err = s.Layout.Record(s.Layout.Fields(record))
		return err
	})
	return err == nil && again == record
}

// count takes a record into a tally.
func (t *Tally) count(set *Set, number uint64, record string, isWellFormed bool) {
	if t.Entries, t.LastNumber = t.Entries+1, max(t.LastNumber, number); isWellFormed {
		t.AutoIncrement = max(t.AutoIncrement, set.autoIncrementOf(record))
	}
}

// tallyOrNone takes a tally that cannot be read for an empty one.
func (tx *Tx) tallyOrNone(set *Set) (t Tally, isReadable bool) {
	err := contained(func() (err error) {
		t, err = tx.Tally(set)
		return err
	})
	return t, err == nil
}

// checkSet reads the records once, and holds the tally and each tree against them.
func (c *checker) checkSet(set *Set) error {
	var counted Tally
	var malformed culprits
	due := make([]treeDigest, len(set.allTrees))
	err := c.Each(c.ctx, set, func(number uint64, record string) error {
		ok := set.isWellFormed(record)
		if counted.count(set, number, record, ok); !ok {
			malformed.add(number)
			return nil
		}
		for i, t := range set.allTrees {
			for _, e := range c.DueEntries(t, record, number) {
				due[i].add([]byte(e.Text))
			}
			due[i].multiByte = due[i].multiByte || t.watchesBytes && set.hasMultiByte(t, record)
		}
		return nil
	})
	if err != nil {
		return err
	}
	c.reportAll(Fault{Set: set.Table, Repairable: set.Kind == schema.Automatic}, malformed, "the bytes do not fit the items")
	c.checkTally(set, counted)
	for i, t := range set.allTrees {
		if err := c.checkTree(set, t, due[i]); err != nil {
			return err
		}
	}
	c.unsound[set.Space] = c.unsound[set.Space] || malformed.count > 0
	return nil
}

func (c *checker) checkTally(set *Set, counted Tally) {
	place, before := Fault{Set: set.Table, Repairable: true}, len(c.problems)
	switch stored, ok := c.tallyOrNone(set); {
	case !ok:
		c.report(place, "its counts cannot be read")
	case stored.Entries != counted.Entries:
		c.report(place, "its count of entries is %d, and it has %d", stored.Entries, counted.Entries)
	case stored.LastNumber < counted.LastNumber:
		c.report(place, "its last record number is %d, and it has record %d", stored.LastNumber, counted.LastNumber)
	case stored.AutoIncrement < counted.AutoIncrement:
		c.report(place, "its last AUTO_INCREMENT value is %d, and it holds %d", stored.AutoIncrement, counted.AutoIncrement)
	}
	c.unsound[set.Space] = len(c.problems) > before
}

// eachWellFormed is Each without the records that checkSet reports.
func (c *checker) eachWellFormed(tx *Tx, set *Set, visit func(number uint64, record string) error) error {
	return tx.Each(c.ctx, set, func(number uint64, record string) error {
		if c.unsound[set.Space] && !set.isWellFormed(record) {
			return nil
		}
		return visit(number, record)
	})
}

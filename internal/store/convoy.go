package store

import "cmp"

// convoy is brief transactions that commit as one batch, which costs far less
// than a batch, a version and new directories for each.
//
// While the disk is busy with an earlier commit, a brief one leaves its writes
// pending, and later ones add theirs. The convoy leaves when the disk is free, or when
// it is full, or when the turn goes to a writer that is not brief. So it waits for nothing long.
type convoy struct {
	leader    *Tx
	followers int
	sync      bool
	left      chan func() error // gives the leader the rest of its commit
	done      chan struct{}
	err       error // once it is done
}

// A larger convoy would gain little, and leave the disk idle while it is written.
const mostFollowers, mostConvoyBytes = 7, 64 << 10

func (tx *Tx) mayLead() bool {
	select {
	case <-tx.start.settled:
		return false
	default:
		return tx.brief && !tx.spilled && 0 < tx.stretch.bytes && tx.stretch.bytes < mostConvoyBytes
	}
}

// lead is Commit for the first of a convoy.
func (tx *Tx) lead(sync bool) error {
	s, c := tx.store, &convoy{leader: tx, sync: sync, left: make(chan func() error, 1), done: make(chan struct{})}
	s.convoy = c
	s.endTurn()
	<-tx.start.settled
	var finish func() error
	select {
	case finish = <-c.left:
	case s.turn <- struct{}{}:
		if s.convoy == c {
			s.sendConvoy()
		}
		s.endTurn()
		finish = <-c.left
	}
	c.err = finish()
	close(c.done)
	return c.err
}

// sendConvoy writes the convoy that is waiting, if any. It needs the writer's turn.
func (s *Store) sendConvoy() {
	if c := s.convoy; c != nil {
		s.convoy = nil
		c.left <- c.leader.write(c.sync)
	}
}

// join makes a new transaction write on top of the convoy.
func (tx *Tx) join(c *convoy) {
	tx.convoy, tx.pending, tx.stretch = c, c.leader.pending, c.leader.stretch
	tx.joinedAt = tx.Mark()
}

// follow ends a transaction that has joined a convoy. Even a rollback waits for that, whose writes it has read.
func (tx *Tx) follow(sync bool) error {
	s, c := tx.store, tx.convoy
	tx.Release(tx.joinedAt)
	c.leader.dropped = append(c.leader.dropped, tx.dropped...)
	c.followers++
	if c.sync = c.sync || sync; c.followers == mostFollowers || tx.stretch.bytes >= mostConvoyBytes {
		s.sendConvoy()
	}
	s.endTurn()
	tx.start.release()
	<-c.done
	return cmp.Or(c.err, tx.Close())
}

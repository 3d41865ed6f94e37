package session

import (
	"sync"
	"time"

	"github.com/dbfind/dbfind/internal/value"
)

// namedLocks are those of GET_LOCK. As in a MySQL server, all databases of the process share them.
var namedLocks = struct {
	sync.Mutex
	held map[string]*namedLock
}{held: map[string]*namedLock{}}

type namedLock struct {
	holder   *Session
	times    int64
	released chan struct{}
}

func lockName(v value.Value) string { return value.Fold(v.String()) }

func (s *Session) getLock(args []value.Value) (value.Value, error) {
	if s.options.ReadOnly {
		// A report must not hold up a migration of the application.
		return value.Value{}, s.checkWritable()
	}
	wait, err := seconds(args[1])
	if err != nil {
		return value.Value{}, err
	}
	timeout := time.After(wait)
	for {
		released := s.tryLock(lockName(args[0]))
		if released == nil {
			return value.NewBool(true), nil
		}
		select {
		case <-released:
		case <-timeout:
			return value.NewBool(false), nil
		case <-s.ctx.Done():
			return value.Value{}, s.ctx.Err()
		}
	}
}

// tryLock returns nil if it got the lock, and else what to wait for.
func (s *Session) tryLock(name string) <-chan struct{} {
	namedLocks.Lock()
	defer namedLocks.Unlock()
	lock := namedLocks.held[name]
	if lock == nil {
		lock = &namedLock{holder: s, released: make(chan struct{})}
		namedLocks.held[name] = lock
	}
	if lock.holder != s {
		return lock.released
	}
	lock.times, s.hasLocks = lock.times+1, true
	return nil
}

func (s *Session) releaseLock(args []value.Value) (value.Value, error) {
	namedLocks.Lock()
	defer namedLocks.Unlock()
	lock := namedLocks.held[lockName(args[0])]
	if lock == nil {
		return value.Value{}, nil
	}
	if lock.holder == s {
		if lock.times--; lock.times == 0 {
			delete(namedLocks.held, lockName(args[0]))
			close(lock.released)
		}
	}
	return value.NewBool(lock.holder == s), nil
}

func (s *Session) releaseLocks() (times int64) {
	if !s.hasLocks {
		return 0
	}
	namedLocks.Lock()
	defer namedLocks.Unlock()
	for name, lock := range namedLocks.held {
		if lock.holder == s {
			times += lock.times
			delete(namedLocks.held, name)
			close(lock.released)
		}
	}
	return times
}

// holderOf returns the id of the connection that has a lock, or NULL.
func holderOf(name value.Value) (id value.Value) {
	namedLocks.Lock()
	defer namedLocks.Unlock()
	if lock := namedLocks.held[lockName(name)]; lock != nil {
		id = value.NewInt(lock.holder.options.Client.ID())
	}
	return id
}

package safety

import (
	"bufio"
	"fmt"
	"os"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/dbfind/dbfind/internal/check"
)

// A worker prints how many steps are done, as it starts and after each commit, and then waits to be killed.
func init() {
	roles["worker"] = func(args []string) error {
		steps, done := randomSteps(check.Must(strconv.ParseUint(args[1], 10, 64))), check.Must(strconv.Atoi(args[2]))
		acknowledge := func(done int) { fmt.Println(done) }
		acknowledge(done)
		if _, err := run(args[0], steps, done, acknowledge); err != nil {
			return err
		}
		_, err := os.Stdin.Read(make([]byte, 1))
		return err
	}
}

// killWorker kills a worker a while after some step, and returns the last one that it acknowledged.
func killWorker(t *testing.T, dir string, seed uint64, done, until int, delay time.Duration) int {
	var complaints strings.Builder
	worker := process("worker", dir, fmt.Sprint(seed), fmt.Sprint(done))
	worker.Stderr = &complaints
	check.Must(worker.StdinPipe())
	lines := bufio.NewScanner(check.Must(worker.StdoutPipe()))
	check.NoError(t, worker.Start())
	for lines.Scan() {
		if done = check.Must(strconv.Atoi(lines.Text())); done == until {
			time.Sleep(delay)
			check.NoError(t, worker.Process.Kill())
		}
	}
	if err := worker.Wait(); err == nil || complaints.Len() > 0 {
		t.Fatalf("the worker ended by itself: %v\n%s", err, &complaints)
	}
	return done
}

func TestKilledProcesses(t *testing.T) {
	kills := 0
	for seed, wanted := uint64(100), share(2, 6, 120); kills < wanted; seed++ {
		w, dir, r := rehearse(t, randomSteps(seed)[:share(12, 30, 40)]), newFolder(t), random(seed)
		for done := 0; done < len(w.steps)-5 && kills < wanted; kills++ {
			delay := time.Duration(r.Int64N(int64([]time.Duration{2, 10}[r.IntN(2)] * time.Millisecond)))
			done = killWorker(t, dir, seed, done, done+r.IntN(4), delay)
			if done >= len(w.steps) {
				break // it got past what was rehearsed
			}
			var err error
			if done, err = w.recovers(dir, done, done+1); err != nil {
				t.Fatalf("workload %d, kill %d: %v", seed, kills, err)
			}
		}
	}
	t.Logf("%d processes killed", kills)
}

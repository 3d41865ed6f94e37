//go:build unix

package main

import (
	"bufio"
	"database/sql"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	_ "github.com/go-sql-driver/mysql"

	"github.com/dbfind/dbfind/internal/check"
)

func TestServeDrainsOnSIGTERM(t *testing.T) {
	folder := t.TempDir()
	db, secret := filepath.Join(folder, "db"), filepath.Join(folder, "secret")
	check.NoError(t, os.WriteFile(secret, []byte("\uFEFFopen sesame\r\n"), 0o600))
	command := exec.CommandContext(t.Context(), "dbfind", "serve", db, "--write", "--listen", "127.0.0.1:0",
		"--user", "ann", "--password-file", secret, "--log-format", "json", "--writer-timeout", "1m", "--drain-timeout", "1m")
	log := bufio.NewScanner(check.Must(command.StderrPipe()))
	check.NoError(t, command.Start())
	await := func(message string) (address string) {
		for log.Scan() {
			var entry struct{ Msg, Address string }
			if json.Unmarshal(log.Bytes(), &entry) != nil || strings.Contains(log.Text(), "sesame") {
				t.Fatal(log.Text())
			} else if entry.Msg == message {
				return entry.Address
			}
		}
		t.Fatal("the log ended before " + message)
		return ""
	}

	client := check.Must(sql.Open("mysql", "ann:open sesame@tcp("+await("listening")+")/"))
	tx := check.Must(client.Begin())
	check.Must(tx.Exec("CREATE TABLE kept AS SELECT 42 AS a"))
	check.NoError(t, command.Process.Signal(syscall.SIGTERM))
	await("draining")
	check.NoError(t, tx.Commit())
	await("stopped")
	check.NoError(t, command.Wait())
	_ = client.Close() // the server has hung up

	rows := check.Must(exec.Command("dbfind", "sql", db, "--format", "csv", "SELECT a FROM kept").Output())
	check.Equal(t, string(rows), "a\n42\n")
}

func TestLoginsFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "logins.json")
	check.NoError(t, os.WriteFile(path, []byte(`[{"user": "a", "password": "b"}, {"user": "c", "password": "d", "classPassword": "E"}]`), 0o600))
	logins := check.Must(readLogins(path))
	check.Equal(t, len(logins), 2)
	check.Equal(t, logins[0].ClassPassword+logins[1].User+logins[1].Password+logins[1].ClassPassword, "cdE")
}

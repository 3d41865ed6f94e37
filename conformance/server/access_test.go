package server

import (
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/go-sql-driver/mysql"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver/server"
	"github.com/dbfind/dbfind/internal/check"
)

func TestWrongEmptyAndUnknownLoginsAreRefused(t *testing.T) {
	s := serve(t, openShop(t), server.Config{Logins: []server.Login{{User: "bob", Password: "other"}}})
	for _, login := range []string{
		"ann:wrong", "ann:other", "ann:" + password + " ", "ann", "ANN:" + password, "root", ":" + password, "",
		"eve:" + password, "eve:takes as long to check", password + ":ann",
	} {
		wantNumber(t, s.dial(t, login, "").Ping(), 1045)
	}
	s.log.await(t, `"user":"ann","reason":"Error 1045`)
	check.Equal(t, cells(t, s.dial(t, "bob:other", ""), "SELECT USER()"), "bob@%")
}

// state returns all definitions and rows.
func state(t *testing.T, db dbtest.Querier) (all string) {
	for _, table := range strings.Fields(cells(t, db, "SHOW TABLES")) {
		rows := strings.Split(cells(t, db, "SELECT * FROM "+table), "\n")
		slices.Sort(rows)
		all += cells(t, db, "SHOW CREATE TABLE "+table) + "\n" + strings.Join(rows, "\n") + "\n"
	}
	return all
}

func TestAReadOnlyServerRefusesEveryWrite(t *testing.T) {
	s := serve(t, openShop(t), server.Config{})
	before := state(t, s.app)
	for _, opening := range []string{"DO 1", "START TRANSACTION READ WRITE", "SET autocommit = 0", "SET SESSION TRANSACTION READ WRITE"} {
		c := s.connect(t, "?multiStatements=true")
		dbtest.Exec(t, c, opening)
		for _, write := range []string{
			"INSERT INTO customer (name) VALUES ('X')", "INSERT INTO customer (name) SELECT name FROM customer RETURNING id",
			"INSERT IGNORE INTO customer VALUES (1, 'X', NULL) ON DUPLICATE KEY UPDATE name = 'Y'", "REPLACE INTO sample (id) VALUES (2)",
			"UPDATE customer SET name = 'X'", "DELETE FROM sale", "WITH c AS (SELECT 1) DELETE FROM sale", "TRUNCATE sample",
			"/*!40101 DELETE FROM sale */", "CREATE TABLE t (a INT)", "CREATE TABLE t AS SELECT 1 AS a", "DROP TABLE sample",
			"ALTER TABLE sample ADD more INT", "RENAME TABLE sample TO t", "CREATE INDEX i ON sample (day)", "DROP INDEX by_name ON customer",
			"CREATE VIEW v AS SELECT 1", "DROP VIEW takings", "CREATE DATABASE other", "DROP DATABASE shop",
			"LOCK TABLES sale WRITE", "SELECT GET_LOCK('migration', 0)", testdata("staff.schema"),
		} {
			wantNumber(t, failure(c, write), 1792)
			_, err := check.Must(c.PrepareContext(t.Context(), write)).Exec()
			wantNumber(t, err, 1792)
		}
		_, err := c.ExecContext(t.Context(), "SELECT 1; DELETE FROM sale")
		wantNumber(t, err, 1792)
		wantNumber(t, failure(c, "SET read_only = 0"), 1238)
		// These may run or not, but must neither write nor take the writer's turn.
		_, _ = failure(c, "EXPLAIN ANALYZE DELETE FROM sale"), failure(c, "SELECT * FROM sale FOR UPDATE")
		dbtest.Exec(t, s.app, "UPDATE sale SET line = line")
		dbtest.Exec(t, c, "COMMIT")
		check.Equal(t, cells(t, c, "SHOW GRANTS"), "GRANT SELECT ON `shop`.* TO CURRENT_USER")
	}
	check.Equal(t, state(t, s.app), before)
}

func TestNoStatementTouchesAFile(t *testing.T) {
	c := serve(t, openShop(t), server.Config{Write: true}).connect(t, "")
	folder := t.TempDir()
	in, out := filepath.Join(folder, "in"), filepath.Join(folder, "out")
	check.NoError(t, os.WriteFile(in, []byte("9\n"), 0o600))
	for _, text := range []string{
		"SELECT LOAD_FILE('IN')", "LOAD DATA INFILE 'IN' INTO TABLE sample (id)", "LOAD DATA LOCAL INFILE 'IN' INTO TABLE sample (id)",
		"SOURCE 'IN'", "SELECT 1 INTO OUTFILE 'OUT'", "SELECT 1 INTO DUMPFILE 'OUT'", "BACKUP TO 'OUT'", "BACKUP DATABASE TO 'OUT'",
	} {
		if failure(c, strings.NewReplacer("'IN'", "'"+in+"'", "'OUT'", "'"+out+"'").Replace(text)) == nil {
			t.Errorf("%s ran", text)
		}
	}
	check.Equal(t, len(check.Must(os.ReadDir(folder))), 1)
}

func TestALoginSeesOnlyWhatItsClassMay(t *testing.T) {
	s := serve(t, openStaff(t), server.Config{Write: true, Logins: []server.Login{{User: "clerk", Password: "pw", ClassPassword: "CLERK"}}})
	clerk := s.dial(t, "clerk:pw", "")
	check.Equal(t, cells(t, clerk, "SHOW TABLES"), "people\nposts")
	check.Equal(t, cells(t, clerk, "SELECT * FROM people WHERE name = 'BOB'"), "2 | BOB | -2.5 | 0 | 0")
	browsing := []string{"SELECT * FROM people", "SHOW CREATE TABLE people", "SHOW CREATE TABLE posts", "SHOW INDEX FROM people", "SHOW GRANTS"}
	for _, table := range strings.Fields(cells(t, clerk, "SHOW TABLES FROM information_schema")) {
		browsing = append(browsing, "SELECT * FROM information_schema."+table)
	}
	for _, text := range browsing {
		if seen := strings.ToLower(cells(t, clerk, text)); strings.Contains(seen, "secret") || strings.Contains(seen, "| 900 |") {
			t.Errorf("%s gave %s", text, seen)
		}
	}
	for _, text := range []string{"SELECT secret_pay FROM people", "SELECT * FROM secret_grades", "DELETE FROM people", "DROP TABLE posts"} {
		if failure(clerk, text) == nil {
			t.Errorf("%s ran", text)
		}
	}
	for _, misspelt := range []string{"SELECT ecret_pay FROM people", "SELECT * FROM ecret_grades", "SELECT 1 FROM people WHERE DBFIND(i_ecret, 'A')"} {
		if err := failure(clerk, misspelt); err == nil || strings.Contains(strings.ToLower(err.Error()), "secret") {
			t.Errorf("%s gave %v", misspelt, err)
		}
	}
	dbtest.Exec(t, clerk, "DELETE FROM posts")
	check.Equal(t, cells(t, s.connect(t, ""), "SELECT MAX(secret_pay) FROM people"), "900")
}

func TestALoginHasNoMoreThanTheServedPool(t *testing.T) {
	folder := t.TempDir()
	dbtest.Open(t, folder, testdata("staff.schema"))
	c := serve(t, dbtest.Open(t, folder+"?password=CLERK&readonly=true"), server.Config{Write: true}).connect(t, "")
	check.Equal(t, cells(t, c, "SHOW TABLES"), "people\nposts")
	wantNumber(t, failure(c, "DELETE FROM posts"), 1792)
}

// certify returns a server's TLS, and the file of its certificate. The driver's option tls=trusting trusts it.
func certify(t *testing.T) (_ *tls.Config, file string) {
	public, private, err := ed25519.GenerateKey(nil)
	check.NoError(t, err)
	own := &x509.Certificate{NotAfter: time.Now().Add(time.Hour), IPAddresses: []net.IP{net.IPv4(127, 0, 0, 1)}, IsCA: true, BasicConstraintsValid: true}
	own.Subject.CommonName = "127.0.0.1"
	der := check.Must(x509.CreateCertificate(rand.Reader, own, own, public, private))
	roots := x509.NewCertPool()
	roots.AddCert(check.Must(x509.ParseCertificate(der)))
	check.NoError(t, mysql.RegisterTLSConfig("trusting", &tls.Config{RootCAs: roots}))
	file = filepath.Join(t.TempDir(), "server.pem")
	check.NoError(t, os.WriteFile(file, pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}), 0o600))
	return &tls.Config{Certificates: []tls.Certificate{{Certificate: [][]byte{der}, PrivateKey: private}}}, file
}

func TestTLSIsRequiredUnlessWaived(t *testing.T) {
	config, _ := certify(t)
	s := serve(t, openShop(t), server.Config{TLS: config})
	check.Equal(t, strings.HasPrefix(cells(t, s.connect(t, "shop?tls=trusting"), "SHOW STATUS LIKE ?", "Ssl_cipher"), "Ssl_cipher | TLS_"), true)
	wantNumber(t, s.dial(t, "ann:wrong", "?tls=trusting").Ping(), 1045)
	wantNumber(t, s.dial(t, user+":"+password, "").Ping(), 3159)

	s = serve(t, s.app, server.Config{TLS: config, AllowPlaintext: true})
	check.Equal(t, cells(t, s.connect(t, ""), "SHOW STATUS LIKE 'Ssl_cipher'"), `Ssl_cipher | ""`)
}

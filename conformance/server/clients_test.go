package server

import (
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/dbfind/dbfind/conformance/internal/dbtest"
	"github.com/dbfind/dbfind/driver/server"
	"github.com/dbfind/dbfind/internal/check"
)

// need skips the test unless a program or a file is installed.
func need(t *testing.T, name, debianPackage string) {
	t.Helper()
	if _, err := os.Stat(name); err != nil {
		if _, err := exec.LookPath(name); err != nil {
			t.Skipf("skipped: %s is absent; install Debian's %s", name, debianPackage)
		}
	}
}

func attempt(t *testing.T, input, program string, args ...string) (output string, err error) {
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stdin, command.Env = strings.NewReader(input), append(os.Environ(), "LC_ALL=C.UTF-8")
	out, err := command.CombinedOutput()
	return string(out), err
}

func run(t *testing.T, input, program string, args ...string) string {
	t.Helper()
	output, err := attempt(t, input, program, args...)
	if err != nil {
		t.Fatalf("%s: %v\n%s", program, err, output)
	}
	return output
}

// flags are those of MariaDB's programs, which must take nothing from this machine's option files.
func (s served) flags(more ...string) []string {
	return slices.Concat([]string{"--no-defaults", "--protocol=tcp", "-h127.0.0.1", "-P" + s.port(), "-u" + user, "-p" + password, "--default-character-set=utf8mb4"}, more)
}

func TestMariaDBClient(t *testing.T) {
	need(t, "mariadb", "mariadb-client")
	s := serve(t, openShop(t), server.Config{})
	const script = "SHOW DATABASES; USE shop; SHOW TABLES; SELECT name FROM customer WHERE name LIKE 'M%'; SELECT * FROM takings;"
	check.Equal(t, run(t, script, "mariadb", s.flags("-N")...),
		"information_schema\nshop\ncustomer\nsale\nsample\ntakings\nMüller 😀\nJONES\t14.50\nSMITH\t7.25\n")
	check.Equal(t, strings.Contains(run(t, "status", "mariadb", s.flags()...), "8.0.40-dbfind"), true)

	for want, flags := range map[string][]string{"ERROR 1792 (25006)": nil, "ERROR 1045 (28000)": {"-pwrong"}} {
		if output, err := attempt(t, "DELETE FROM sale", "mariadb", s.flags(flags...)...); err == nil || !strings.Contains(output, want) {
			t.Errorf("got %q, want %s", output, want)
		}
	}

	config, certificate := certify(t)
	s = serve(t, s.app, server.Config{TLS: config})
	for _, plugin := range []string{"mysql_native_password", "caching_sha2_password"} {
		flags := s.flags("-N", "--ssl-ca="+certificate, "--ssl-verify-server-cert", "--default-auth="+plugin)
		check.Equal(t, run(t, "SELECT USER()", "mariadb", flags...), "ann@%\n")
	}
}

func TestADumpRestoresToTheSameRows(t *testing.T) {
	need(t, "mariadb-dump", "mariadb-client")
	shop := openShop(t)
	dbtest.Exec(t, shop, "INSERT INTO sample (id, bits) VALUES (3, 53), (4, 255)") // as text these are a digit, and not UTF-8
	for _, c := range []struct {
		from  served
		flags []string
	}{
		{serve(t, shop, server.Config{}), []string{"shop"}},
		{serve(t, shop, server.Config{}), []string{"--single-transaction", "--hex-blob", "--routines", "--events", "--databases", "shop"}},
		{serve(t, openStaff(t), server.Config{}), []string{"--all-databases"}},
	} {
		to := serve(t, dbtest.Open(t, ":memory:"), server.Config{Write: true})
		check.Equal(t, run(t, run(t, "", "mariadb-dump", c.from.flags(c.flags...)...), "mariadb", to.flags()...), "")
		check.Equal(t, state(t, to.connect(t, "")), state(t, c.from.connect(t, "")))
	}
}

func TestJDBC(t *testing.T) {
	const jar = "/usr/share/java/mariadb-java-client.jar"
	need(t, "javac", "default-jdk-headless")
	need(t, jar, "libmariadb-java")
	s := serve(t, openShop(t), server.Config{Write: true})
	classes := t.TempDir()
	run(t, "", "javac", "-encoding", "UTF-8", "-d", classes, "testdata/Browse.java")
	for _, options := range []string{"", "?useServerPrepStmts=true"} {
		url := "jdbc:mariadb://" + s.Addr().String() + "/shop" + options
		got := run(t, "", "java", "-Duser.timezone=UTC", "-cp", jar+string(os.PathListSeparator)+classes, "Browse", url, user, password)
		check.Slice(t, strings.Split(got, "\n"), strings.Split(testdata("browse.txt"), "\n"))
	}
}

func TestODBC(t *testing.T) {
	const driver = "MariaDB Unicode"
	need(t, "isql", "unixodbc")
	if drivers, _ := attempt(t, "", "odbcinst", "-q", "-d"); !strings.Contains(drivers, driver) {
		t.Skipf("skipped: the ODBC driver %s is absent; install Debian's odbc-mariadb", driver)
	}
	s := serve(t, openShop(t), server.Config{})
	source := "DRIVER={" + driver + "};SERVER=127.0.0.1;PORT=" + s.port() + ";USER=" + user + ";PASSWORD=" + password + ";DATABASE=shop;CHARSET=utf8mb4"
	for statement, want := range map[string]string{
		"help":      "shop||customer|TABLE|\nshop||sale|TABLE|\nshop||sample|TABLE|\nshop||takings|VIEW|",
		"help sale": "shop||sale|amount|3|DECIMAL|8|10|2|10|0||0.00|",

		"SELECT name, amount, sold FROM customer LEFT JOIN sale ON customer = id WHERE id > 1": "SMITH|7.25|2024-02-29 08:30:00\nMüller 😀||\n",
		"SELECT tiny, huge, twice, moment, clock FROM sample WHERE id = 2":                     "255|18446744073709551615|1e-300|2024-02-29 23:59:59.500|00:00:01.000001\n",

		"DELETE FROM sale": "[25006]",
	} {
		if got := run(t, statement+"\n", "isql", "-v", "-3", "-b", "-d|", "-k", source); !strings.Contains(got, want) {
			t.Errorf("%s gave\n%s\nwant\n%s", statement, got, want)
		}
	}
}

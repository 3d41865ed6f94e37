package main

import (
	"context"
	"crypto/tls"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"

	"github.com/dbfind/dbfind/driver"
	"github.com/dbfind/dbfind/driver/server"
)

// serving is what the flags of serve say.
type serving struct {
	server.Config
	logins           loginFlags
	certificate, key string
	drain            time.Duration
	logFormat        string
}

func newServeCommand() *cobra.Command {
	s := serving{logFormat: "text"}
	cmd := &cobra.Command{
		Use:   "serve DB",
		Short: "Serve a database to MySQL clients and reporting tools",
		Long: `Serve the database in the folder DB over MySQL's protocol, until SIGTERM or Ctrl-C.
The password of --user comes from DBFIND_PASSWORD or --password-file. To tie the
login to an IMAGE user class, put that class's password in DBFIND_CLASS_PASSWORD.`,
		Example: `  dbfind serve orders --user reports --password-file reports.txt
  dbfind serve orders --logins logins.json --listen :3306 --tls-cert server.crt --tls-key server.key`,
		Args: arguments(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := s.complete(cmd); err != nil {
				return err
			}
			return s.run(cmd.Context(), args[0])
		},
	}
	f := cmd.Flags()
	f.StringVar(&s.Address, "listen", "127.0.0.1:3306", "the `address`; any but loopback needs TLS")
	f.StringVar(&s.logins.user, "user", "", "the `name` that clients log in with")
	f.StringVar(&s.logins.passwordFile, "password-file", "", "a `file` whose one line is the password")
	f.StringVar(&s.logins.file, "logins", "", "a JSON `file` of several logins, in place of --user")
	f.BoolVar(&s.Write, "write", false, "let clients write")
	f.StringVar(&s.certificate, "tls-cert", "", "the PEM `file` of the certificate; clients must then use TLS")
	f.StringVar(&s.key, "tls-key", "", "the PEM `file` of its private key")
	f.BoolVar(&s.AllowPlaintext, "allow-plaintext", false, "take clients without TLS, on any address")
	f.IntVar(&s.MaxConnections, "max-connections", 200, "the most connections at a time")
	f.IntVar(&s.MaxPacket, "max-packet", 16<<20, "the most `bytes` of a statement with its arguments")
	f.DurationVar(&s.LoginTimeout, "login-timeout", 10*time.Second, "the time to log in")
	f.DurationVar(&s.QueryTimeout, "query-timeout", 10*time.Minute, "the time to run a statement and send its rows")
	f.DurationVar(&s.IdleTransactionTimeout, "idle-transaction-timeout", 10*time.Minute, "how long a client may be silent in a transaction")
	f.DurationVar(&s.WriterTimeout, "writer-timeout", 10*time.Second, "how long a client may have the writer's turn; raise it to restore a large dump")
	f.DurationVar(&s.drain, "drain-timeout", 10*time.Second, "how long statements and transactions may go on after a signal")
	addChoice(cmd, &s.logFormat, "log-format", "of the log on standard error", "text", "json")
	cmd.MarkFlagsRequiredTogether("tls-cert", "tls-key")
	cmd.MarkFlagsMutuallyExclusive("logins", "user")
	cmd.MarkFlagsMutuallyExclusive("logins", "password-file")
	return cmd
}

// complete fills the parts of the configuration that files and the environment hold.
func (s *serving) complete(cmd *cobra.Command) (err error) {
	// In a Config zero means the default, but whoever types it means no limit.
	if min(s.MaxConnections, s.MaxPacket) <= 0 || min(s.LoginTimeout, s.QueryTimeout, s.IdleTransactionTimeout, s.WriterTimeout, s.drain) <= 0 {
		return usageError(cmd, errors.New("every limit and timeout must be above 0"))
	}
	if s.Logins, err = s.logins.read(); err != nil {
		return err
	}
	if s.Logger = slog.New(slog.NewTextHandler(notes(cmd), nil)); s.logFormat == "json" {
		s.Logger = slog.New(slog.NewJSONHandler(cmd.ErrOrStderr(), nil))
	}
	if cmd.Flags().Changed("tls-cert") {
		pair, err := tls.LoadX509KeyPair(s.certificate, s.key)
		if err != nil {
			return fmt.Errorf("--tls-cert %s and --tls-key %s: %w", s.certificate, s.key, err)
		}
		s.TLS = &tls.Config{Certificates: []tls.Certificate{pair}}
	}
	return nil
}

func (s *serving) run(ctx context.Context, folder string) (err error) {
	ctx, restoreSignals := signal.NotifyContext(ctx, syscall.SIGTERM, os.Interrupt)
	defer restoreSignals()
	connector, err := driver.NewConnector(fmt.Sprintf("%s?readonly=%t", folder, !s.Write))
	if err != nil {
		return err
	}
	db := sql.OpenDB(connector)
	defer func() { err = errors.Join(err, db.Close()) }()
	running, err := server.Start(ctx, db, s.Config)
	if err != nil {
		return err
	}
	<-ctx.Done()
	restoreSignals() // a second one ends the process at once
	s.Logger.Info("draining", "timeout", s.drain.String())
	patience, cancel := context.WithTimeout(context.Background(), s.drain)
	defer cancel()
	if running.Shutdown(patience) != nil {
		s.Logger.Warn("cancelled the statements and transactions that were left")
	}
	s.Logger.Info("stopped")
	return nil
}

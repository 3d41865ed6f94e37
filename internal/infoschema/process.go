package infoschema

import "time"

// Server is what a connection may know of the server that it belongs to.
type Server interface {
	Processes() []Process
	Status() []Variable
}

// Process is a connection to the server.
type Process struct {
	ID         int64
	User, Host string
	Statement  string // empty while it is idle
	Since      time.Time
}

func processes(s State) (rows []row, err error) {
	for _, p := range s.Server.Processes() {
		isBusy := p.Statement != ""
		own := row{
			"ID": number(int(p.ID)), "USER": text(p.User), "HOST": text(p.Host), "DB": text(s.Tx.Catalog().Name),
			"COMMAND": choose(isBusy, "Query", "Sleep"), "STATE": choose(isBusy, "executing", ""),
			"TIME": number(int(time.Since(p.Since).Seconds())),
		}
		if isBusy {
			own["INFO"] = text(p.Statement)
		}
		rows = append(rows, own)
	}
	return rows, nil
}

func status(s State) ([]row, error) { return variableRows(s.Server.Status()), nil }

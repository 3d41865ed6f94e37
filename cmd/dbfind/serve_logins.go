package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"unicode/utf8"

	"github.com/dbfind/dbfind/driver/server"
)

// loginFlags say where the logins are. No flag holds a password, since other users can read a command line.
type loginFlags struct{ user, passwordFile, file string }

func (f loginFlags) read() (_ []server.Login, err error) {
	login := server.Login{User: f.user, Password: os.Getenv("DBFIND_PASSWORD"), ClassPassword: classInEnvironment()}
	switch {
	case login.ClassPassword != "" && f.file != "":
		return nil, errors.New("DBFIND_CLASS_PASSWORD is for --user; with --logins, give each login its classPassword")
	case f.file != "":
		return readLogins(f.file)
	case f.user == "":
		return nil, errors.New("the server needs a login; give --user NAME or --logins FILE")
	case f.passwordFile != "":
		login.Password, err = readPassword(f.passwordFile)
	case login.Password == "":
		return nil, errors.New("the server does not start without a password; set DBFIND_PASSWORD, or give --password-file")
	}
	return []server.Login{login}, err
}

// readSecrets never quotes the file.
func readSecrets(path string) (string, error) {
	content, err := os.ReadFile(path)
	text := strings.TrimPrefix(string(content), "\uFEFF")
	if !utf8.ValidString(text) || strings.ContainsRune(text, 0) {
		return "", fmt.Errorf("%s is not UTF-8 text; save it as that", path)
	}
	return text, err
}

func readPassword(path string) (string, error) {
	text, err := readSecrets(path)
	if text = strings.TrimRight(text, "\r\n"); err == nil && (text == "" || strings.ContainsAny(text, "\r\n")) {
		err = fmt.Errorf("%s must hold the password on one line, and nothing else", path)
	}
	return text, err
}

func readLogins(path string) (logins []server.Login, err error) {
	text, err := readSecrets(path)
	if err != nil {
		return nil, err
	}
	var listed []struct {
		User, Password string
		ClassPassword  classPassword
	}
	// A misspelt classPassword must not give the creator's access.
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err = decoder.Decode(&listed); err == nil && strings.TrimSpace(text[decoder.InputOffset():]) != "" {
		err = errors.New("there is text after the list")
	}
	if broken, ok := errors.AsType[*json.SyntaxError](err); ok {
		err = fmt.Errorf("line %d is not JSON", 1+strings.Count(text[:broken.Offset-1], "\n"))
	}
	if err != nil {
		return nil, fmt.Errorf(`%s: %w; write [{"user": "…", "password": "…", "classPassword": "…"}, …]`, path, err)
	}
	for _, l := range listed {
		logins = append(logins, server.Login{User: l.User, Password: l.Password, ClassPassword: string(l.ClassPassword)})
	}
	return logins, nil
}

// classPassword refuses "" and null, which a template writes for a value that it lacks.
type classPassword string

func (p *classPassword) UnmarshalJSON(text []byte) error {
	if json.Unmarshal(text, (*string)(p)) != nil || *p == "" {
		return errors.New("a classPassword is empty or not text; leave it out for the creator's access")
	}
	return nil
}

package core

import (
	"crypto/pbkdf2"
	"crypto/rand"
	"crypto/sha256"
	"crypto/subtle"
	"encoding/hex"
	"slices"
	"strings"

	"github.com/dbfind/dbfind/internal/dberr"
	"github.com/dbfind/dbfind/schema"
)

// A hash is "pbkdf2:salt:digest". The passwords of one schema share a salt, so
// that finding the class of a password costs one derivation.
const (
	hashScheme = "pbkdf2"
	hashRounds = 100_000
)

func hashOf(password, salt string) (string, error) {
	digest, err := pbkdf2.Key(sha256.New, password, []byte(salt), hashRounds, sha256.Size)
	return hashScheme + ":" + salt + ":" + hex.EncodeToString(digest), err
}

func saltOf(hash string) string {
	salt, _, _ := strings.Cut(strings.TrimPrefix(hash, hashScheme+":"), ":")
	return salt
}

func HashPasswords(passwords []schema.Password) (err error) {
	salt := rand.Text()
	for i := range passwords {
		if p := &passwords[i]; p.Text != "" && err == nil {
			p.Hash, err = hashOf(p.Text, salt)
			p.Text = ""
		}
	}
	return err
}

// ClassOf returns the highest class that has a password, as IMAGE does.
func (c *Catalog) ClassOf(password string) (Class, error) {
	if password == "" || password == ";" {
		return Creator, nil
	}
	class, hash := Class(0), ""
	for _, p := range c.Schema.Passwords {
		if p.Hash != "" && saltOf(hash) != saltOf(p.Hash) {
			var err error
			if hash, err = hashOf(strings.TrimRight(password, "; "), saltOf(p.Hash)); err != nil {
				return 0, err
			}
		}
		if p.Hash != "" && subtle.ConstantTimeCompare([]byte(hash), []byte(p.Hash)) == 1 {
			class = max(class, Class(p.Class))
		}
	}
	if class == 0 {
		return 0, dberr.Image(dberr.BadSet, dberr.AccessDenied, "Access denied: no user class of %s has this password; case counts", c.Name)
	}
	return class, nil
}

// firstOtherPassword returns a class whose given password is not the stored one, or 0.
func firstOtherPassword(stored, given []schema.Password) int {
	for _, p := range slices.Concat(stored, given) {
		ofClass := func(other schema.Password) bool { return other.Class == p.Class }
		has, wants := slices.IndexFunc(stored, ofClass), slices.IndexFunc(given, ofClass)
		if has < 0 || wants < 0 {
			return p.Class
		}
	}
	for _, p := range given {
		was := stored[slices.IndexFunc(stored, func(other schema.Password) bool { return other.Class == p.Class })]
		if p.Text != "" {
			p.Hash, _ = hashOf(p.Text, saltOf(was.Hash)) // a failure leaves a hash that differs
		}
		if p.Hash != was.Hash {
			return p.Class
		}
	}
	return 0
}

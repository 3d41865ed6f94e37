package dberr

import "reflect"

// As lets errors.As see e as a *MySQLError of github.com/go-sql-driver/mysql, which is
// how programs written for MySQL read the number. It works by reflection because an
// import would register that driver in every program.
func (e *Error) As(target any) bool {
	place := reflect.ValueOf(target).Elem()
	if place.Kind() != reflect.Pointer {
		return false
	}
	t := place.Type().Elem()
	if t.PkgPath() != "github.com/go-sql-driver/mysql" || t.Name() != "MySQLError" {
		return false
	}
	place.Set(reflect.New(t))
	theirs := place.Elem()
	theirs.FieldByName("Number").SetUint(uint64(e.Number))
	theirs.FieldByName("Message").SetString(e.detail())
	if state := theirs.FieldByName("SQLState"); state.IsValid() { // since v1.7
		reflect.Copy(state, reflect.ValueOf(e.SQLState))
	}
	return true
}

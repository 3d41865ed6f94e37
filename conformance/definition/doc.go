// Package definition tests SQL's data definition and introspection through the driver.
package definition

// Package transfer tests import, export and dump on whole databases.
package transfer

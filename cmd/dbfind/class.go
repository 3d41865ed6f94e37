package main

import (
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// classVariable holds the password of an IMAGE user class. No flag does, since other users can read a command line.
const classVariable = "DBFIND_CLASS_PASSWORD"

const classHelp = "\nTo work as an IMAGE user class, put its password in " + classVariable + "."

func classInEnvironment() string { return os.Getenv(classVariable) }

// checkClass keeps a command from using the creator's access when a class was asked for.
func checkClass(cmd *cobra.Command, _ []string) error {
	password, isSet := os.LookupEnv(classVariable)
	switch opensDatabase := slices.Contains(strings.Fields(cmd.Use), "DB"); {
	case !isSet || !opensDatabase:
		return nil
	case password == "":
		return errors.New(classVariable + " is empty; unset it for the creator's access")
	case !slices.Contains([]string{"sql", "find", "export", "serve"}, cmd.Name()):
		return fmt.Errorf("%s needs the creator's access; unset %s", cmd.Name(), classVariable)
	default:
		return nil
	}
}

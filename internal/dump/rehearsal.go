package dump

import (
	"context"
	"fmt"
	"reflect"
	"slices"

	"github.com/dbfind/dbfind/engine"
	"github.com/dbfind/dbfind/internal/core"
	"github.com/dbfind/dbfind/internal/dbfolder"
	"github.com/dbfind/dbfind/internal/infoschema"
	"github.com/dbfind/dbfind/internal/session"
	"github.com/dbfind/dbfind/schema"
)

// rehearse restores the definitions in memory, so that a dump's faults show when it is made, and not when it is needed.
// That also finds an order in which the views compile. It returns what would not come back.
func rehearse(ctx context.Context, original *core.Catalog, statements []string) (views, losses []string, err error) {
	err = dbfolder.Use(engine.Memory, engine.Options{Charset: original.Schema.Charset}, func(s *session.Session) error {
		for _, statement := range slices.Concat([]string{settings}, statements) {
			if err := run(ctx, s, statement); err != nil {
				return fmt.Errorf("the definitions would not restore, at %.80q: %w", statement, err)
			}
		}
		left := slices.Clone(original.Schema.Views)
		for before := -1; len(left) != before; {
			before, losses = len(left), nil
			left = slices.DeleteFunc(left, func(view schema.View) bool {
				err := run(ctx, s, CreateView(view))
				if err == nil {
					views = append(views, CreateView(view))
				} else {
					losses = append(losses, fmt.Sprintf("the view %s is left out, as it does not compile (%v): %s", view.Name, err, CreateView(view)))
				}
				return err == nil
			})
		}
		return dbfolder.Snapshot(s, func(tx *core.Tx) error {
			losses = append(losses, differences(original, tx.Catalog())...)
			return ctx.Err()
		})
	})
	return views, losses, err
}

func run(ctx context.Context, s *session.Session, text string) error {
	var e session.Execution
	script, err := s.Prepare(text)
	if err == nil {
		err = e.Start(ctx, s, script, nil)
	}
	if err == nil {
		_, err = e.Finish()
	}
	return err
}

func differences(original, restored *core.Catalog) (losses []string) {
	for _, set := range original.Sets {
		switch again := restored.Set(set.Table); {
		case again == nil || infoschema.CreateTable(original, set, 0) != infoschema.CreateTable(restored, again, 0):
			losses = append(losses, "the definition of "+set.Table+" will differ; compare SHOW CREATE TABLE after restoring")
		case !reflect.DeepEqual(set.Access, again.Access),
			!slices.EqualFunc(set.Items, again.Items, func(a, b schema.Item) bool { return reflect.DeepEqual(a.Access, b.Access) }):
			losses = append(losses, "the class lists of "+set.Table+" are left out, as it no longer has an IMAGE item")
		}
	}
	return losses
}

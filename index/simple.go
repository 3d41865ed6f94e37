package index

import (
	"strings"

	"github.com/dbfind/dbfind/internal/codec"
	"github.com/dbfind/dbfind/internal/dberr"
)

// simple compiles modes 1, 10 and 21 on a key or search item.
func (s *Search) simple(mode int, argument string, settings Settings) error {
	x := s.index
	part := Part{Whole, argument}
	honoursWildcard := x.head.IsText() && (mode == 21 || mode == 1 && settings.BTreeMode1 && x.BTree)
	if at := strings.IndexByte(argument, settings.wildcard()); at >= 0 && honoursWildcard {
		if err := x.needBTree(); err != nil {
			return err
		}
		s.Method, part = SuperChain, Part{Prefix, argument[:at]}
	} else {
		s.Counts = true
	}
	part, err := x.head.fit(part, dberr.BadFirstLength)
	if err != nil {
		return err
	}
	s.qualify(x.head.between(nil, Before(part), After(part)))
	return nil
}

func (x *Index) needBTree() error {
	if x.Kind != IndexItem && !x.BTree {
		return dberr.Image(dberr.NoBTree, dberr.BadArgument, "the item has no B-tree; declare its master /INDEXED")
	}
	return nil
}

// fit checks a part of an argument against the segment, and pads a short text.
func (s *Segment) fit(part Part, badLength dberr.Condition) (Part, error) {
	size := s.Type.Size()
	switch {
	case s.RightJustified && part.Kind == Prefix && part != anyValue:
		return part, scatteredPrefix()
	case part.Kind == Null || size == 0 || part == anyValue:
		return part, nil
	case len(part.Bytes) > size:
		return part, dberr.Image(dberr.ArgumentTooLong, dberr.BadArgument,
			"the argument has %d bytes, and the item only %d; shorten it", len(part.Bytes), size)
	case s.IsText() && part.Kind == Prefix:
		return part, nil
	case s.IsText():
		return Part{Whole, s.padded(part.Bytes)}, nil
	case len(part.Bytes) < size:
		return part, dberr.Image(badLength, dberr.BadArgument,
			"the argument has %d bytes; give all %d of a value of type %s", len(part.Bytes), size, s.Type)
	case codec.CheckBytes(s.Type, part.Bytes) != nil:
		return part, badArgument("the bytes %X are no value of type %s", part.Bytes, s.Type)
	default:
		return Part{Whole, part.Bytes}, nil
	}
}

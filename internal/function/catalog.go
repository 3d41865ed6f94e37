package function

import (
	"maps"
	"slices"
)

// family is the functions of one subject, by name.
type family map[string]*Scalar

var scalars = join(
	comparisonFunctions, textFunctions, searchFunctions, numberFunctions, bitFunctions,
	regexpFunctions, encodingFunctions, hashFunctions, identifierFunctions,
	dateFunctions, clockFunctions, intervalFunctions, weekFunctions, zoneFunctions, dateTextFunctions,
	jsonBuildFunctions, jsonQueryFunctions, jsonEditFunctions,
)

func join(families ...family) family {
	all := family{}
	for _, f := range families {
		maps.Copy(all, f)
	}
	return all
}

// Lookup returns the scalar function with a lower-case name.
func Lookup(name string) (*Scalar, bool) {
	f, ok := scalars[name]
	return f, ok
}

// LookupAggregate returns the aggregate function with a lower-case name.
func LookupAggregate(name string) (*Aggregate, bool) {
	f, ok := aggregates[name]
	return f, ok
}

// Names lists the scalar and aggregate functions in order.
func Names() []string {
	names := slices.AppendSeq(slices.Collect(maps.Keys(scalars)), maps.Keys(aggregates))
	slices.Sort(names)
	return names
}

package check

// Functions returns the names of the built-in functions.
func Functions() []string {
	names := []string{"sum", "regret"}
	for _, f := range functions {
		names = append(names, f.name)
	}
	return names
}

// Methods returns the names of the aggregation methods. The first two take no argument.
func Methods() []string {
	return []string{"none", "elementwise", "groups", "similar", "ratio", "epsilon", "kmeans", "clusters"}
}

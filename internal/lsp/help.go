package lsp

import "strings"

// help returns how a built-in word is written and what it means, or "" for any
// other word. The checker and the package owa say which words there are.
func help(word string) (form, meaning string) {
	for _, entry := range helpTexts {
		if name, _, _ := strings.Cut(strings.Replace(entry[0], "[", "(", 1), "("); name == word {
			return entry[0], entry[1]
		}
	}
	return "", ""
}

var helpTexts = [][2]string{
	{"owa[weights](s in S) term", "The ordered weighted average of the outcomes, sorted from worst to best. Probabilities may follow the weights."},
	{"sum(i in I) term", "The sum over the domain. The term ends at the next + or -."},
	{"min(a, b, ...)", "The least of the arguments or, with a domain, of a term. It may hold variables."},
	{"max(a, b, ...)", "The greatest of the arguments or, with a domain, of a term. It may hold variables."},
	{"exists(i in I) condition", "True if the condition holds for some member."},
	{"forall(i in I) condition", "True if the condition holds for every member."},
	{"tree((a, b) in Links) x[a, b]", "The pairs chosen form a spanning tree."},
	{"tour((a, b) in Arcs) x[a, b]", "The pairs chosen form one directed cycle through all the nodes."},
	{"path[origin, goal]((a, b) in Arcs) x[a, b]", "The pairs chosen form one simple directed path."},
	{"regret(cost)", "The cost minus the least value that the constraints allow it. It must be the whole outcome of an owa."},
	{"infinity", "No limit, as a bound or as a whole side of a constraint."},

	{"abs(x)", "The absolute value. It may hold variables."},
	{"floor(x)", "The greatest whole number that is at most x."},
	{"ceil(x)", "The least whole number that is at least x."},
	{"round(x, digits)", "Rounds to so many decimals, by default none. Halves go away from zero."},
	{"sqrt(x)", "The square root."},
	{"exp(x)", "The exponential function."},
	{"log(x)", "The natural logarithm."},
	{"card(S)", "The number of members of S."},
	{"first(S)", "The first member of S."},
	{"last(S)", "The last member of S."},
	{"prev(x, S)", "The member before x in S. It is an error for the first."},
	{"next(x, S)", "The member after x in S. It is an error for the last."},
	{"ord(x, S)", "The place of x in S, from 1."},
	{"sorted(S)", "S in rising order."},
	{"known(p[i])", "True if the table gave that value."},
	{"uniform(a, b)", "A random number from a to b, in the value of a parameter."},
	{"normal(mean, sd)", "A normally distributed number, in the value of a parameter."},
	{"randint(a, b)", "A random whole number from a to b, both included, in the value of a parameter."},

	{"worst", "Weights: all on the worst outcome, as in robust (min-max) optimisation."},
	{"best", "Weights: all on the best outcome."},
	{"mean", "Weights: the mean, or the expected value if there are probabilities."},
	{"gini", "Weights that fall linearly from the worst outcome to the best."},
	{"median", "Weights: all on the middle outcome, or on the worse of the middle two."},
	{"leximin", "Makes the worst outcome as good as it can be, then the second worst, and so on."},
	{"centra(p)", "Weights: the mean of the p worst outcomes."},
	{"tail(a)", "Weights: the mean of the worst share a of the outcomes."},
	{"cvar(b)", "Conditional value-at-risk at the confidence level b: cvar(0.95) is the mean of the worst 5%."},
	{"exponential(a)", "Weights that fall geometrically, the faster the smaller a is, for a between 0 and 1."},
	{"hurwicz(l)", "Weights: l on the worst outcome, and 1 - l on the best."},
	{"quantile(q)", "Value-at-risk: quantile(0.95) is the outcome at the edge of the worst 5%."},
	{"normalize(numbers)", "A list or a parameter divided by its sum, as weights or as probabilities."},

	{"none", "Aggregation: keeps every outcome."},
	{"elementwise", "Aggregation to a single outcome, coefficient by coefficient."},
	{"groups(l)", "Aggregation: merges each l consecutive outcomes."},
	{"similar(l)", "Aggregation: merges similar outcomes in groups of l."},
	{"ratio(r)", "Aggregation with a guarantee of at most r times the optimum."},
	{"epsilon(e)", "Aggregation with a guarantee of at most e times the number of outcomes."},
	{"kmeans(m)", "Aggregation to m clusters, found by k-means."},
	{"clusters(m)", "Aggregation to m clusters, each weighted by its share of the outcomes."},
}

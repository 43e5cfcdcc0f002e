package solve

import "github.com/owac/owac/model"

// Status says what is known about the original model.
type Status string

// The statuses.
const (
	Optimal     Status = "optimal"     // proved for the original model, within the gap
	Approximate Status = "approximate" // a reduced model was solved
	Feasible    Status = "feasible"    // a solution without a proof
	Infeasible  Status = "infeasible"
	Unbounded   Status = "unbounded"
	Unknown     Status = "unknown"
)

// Result is a verified answer. Its JSON form is that of "owac solve --json".
// A nil number means that there is none.
type Result struct {
	Status Status `json:"status"`
	// Objective is recomputed from the original model, over all its outcomes.
	Objective *float64 `json:"objective"`
	// Bound is valid for the original model, and Gap is its distance from
	// Objective, relative to Objective.
	Bound *float64 `json:"bound"`
	Gap   *float64 `json:"gap"`
	// Guarantee is the ratio to the optimum that was known in advance.
	Guarantee *float64 `json:"guarantee"`
	Solver    string   `json:"solver"`
	Method    string   `json:"method"`
	Seconds   float64  `json:"seconds"`
	// Variables holds the nonzero values of each of the modeller's variables.
	Variables map[string][]Value `json:"variables"`
	// Outcomes holds those of the objective's first owa, worst first.
	Outcomes []Outcome `json:"outcomes"`

	// Structure says what the method found in the model, such as "200 recourse blocks".
	Structure string `json:"structure,omitempty"`
	// Objectives holds every objective, in order of priority.
	Objectives []ObjectiveValue `json:"objectives,omitempty"`
	// Terms holds every owa of the model, at the point.
	Terms []TermValue `json:"terms,omitempty"`
	// Efficient is true if no solution is as good in every outcome and in the rest
	// of the objective, and better in one. It is nil unless that was proved.
	Efficient *bool `json:"efficient"`
	// Shown holds every member, zeros included, of each name that was asked for.
	Shown map[string][]ShownValue `json:"shown,omitempty"`

	// Stopped is "time limit", "memory limit" or "interrupt" if one ended the run.
	Stopped string `json:"stopped,omitempty"`
	// Reduction describes the aggregation, if one was applied.
	Reduction *Reduction `json:"reduction,omitempty"`
	// Conflict explains an infeasible model.
	Conflict *Conflict `json:"conflict,omitempty"`
	// Runaway explains an unbounded model: a direction in which it improves forever.
	Runaway []Direction `json:"runaway,omitempty"`
	// Violations lists what an evaluated point breaks.
	Violations []Violation `json:"violations,omitempty"`
	// Notes holds anything else that a reader should know, a sentence each.
	Notes []string `json:"notes,omitempty"`

	// Point holds the value of each column of the model, or is nil.
	Point []float64 `json:"-"`
	// History holds the incumbent and the bound over time.
	History []Progress `json:"-"`
}

// Value is the value of one member of a variable.
type Value struct {
	Index []string `json:"index"`
	Value float64  `json:"value"`
}

// ObjectiveValue is one objective's value and bound. The bound holds with the
// earlier objectives at their optima.
type ObjectiveValue struct {
	Name  string   `json:"name"`
	Value *float64 `json:"value"`
	Bound *float64 `json:"bound"`
}

// TermValue is the value of one owa, without any factor.
type TermValue struct {
	Name    string  `json:"name"` // of its let, constraint or objective
	Weights string  `json:"weights"`
	Value   float64 `json:"value"`
	// Term is the owa itself, whose outcomes can be had at Result.Point.
	Term *model.Term `json:"-"`
}

// ShownValue is one member of a variable, let, parameter or constraint.
type ShownValue struct {
	Index []string `json:"index"`
	Value float64  `json:"value"`
	// Slack and Dual are set for a constraint. The dual is the change of the
	// optimum for each unit added to its right side.
	Slack *float64 `json:"slack,omitempty"`
	Dual  *float64 `json:"dual,omitempty"`
}

// Outcome is the value of one scenario, and the weight that its place gave it.
type Outcome struct {
	Index  []string `json:"index"`
	Value  float64  `json:"value"`
	Weight float64  `json:"weight"`
}

// Reduction describes an aggregation.
type Reduction struct {
	Method string `json:"method"` // as a model writes it, such as "groups(5)"
	From   int    `json:"from"`   // outcomes before
	To     int    `json:"to"`     // outcomes after
	// NoGuarantee names the condition that failed, if there is no guarantee.
	NoGuarantee string `json:"no_guarantee,omitempty"`
}

// Conflict is a set of constraints and bounds that cannot all hold.
type Conflict struct {
	Members []Member `json:"members"`
	// Irreducible is set if each member was shown to be needed.
	Irreducible bool `json:"irreducible"`
}

// Member is one constraint or bound of a conflict.
type Member struct {
	Kind  string   `json:"kind"`            // "constraint", "lower bound", "upper bound" or "fixed value"
	Name  string   `json:"name"`            // such as "flow[3]"
	Limit *float64 `json:"limit,omitempty"` // the value of a bound, or the fixed one
	Place
}

// Direction is how fast one variable moves along an unbounded ray.
type Direction struct {
	Name string  `json:"name"`
	Rate float64 `json:"rate"` // from -1 to 1
	Place
}

// Violation is something that an evaluated point breaks.
type Violation struct {
	Kind  string  `json:"kind"` // "constraint", "bound" or "integrality"
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	Limit float64 `json:"limit"`
	// Reason says what is wrong with a tree, tour or path. Value is then 0 and Limit 1.
	Reason string `json:"reason,omitempty"`
	Place
}

// Place is the line of the model that declares something.
type Place struct {
	File string `json:"file,omitempty"`
	Line int    `json:"line,omitempty"`
	Text string `json:"text,omitempty"`
}

// Progress is the state of a running solve, in the objective's own sense.
// Incumbent and Bound are infinite while there is none.
type Progress struct {
	Seconds          float64
	Incumbent, Bound float64
	Gap              float64 // infinite while either is
	Nodes            int64
}

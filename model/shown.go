package model

// Shown is a variable, let, parameter, objective or constraint whose values a
// result is to give.
type Shown struct {
	Family *Family
	// Members holds each member's value. That of a constraint is its left side,
	// its right side if only that has variables, or the middle one of three.
	Members []Expression
	// Rows holds each member's row if this is a constraint, and is otherwise nil.
	Rows []ShownRow
	// Note, if set, is a sentence that a reader of the values should see.
	Note string
}

// ShownRow ties a member of a constraint to the model's row.
type ShownRow struct {
	Row int
	// Shift, 1 or -1, is how far the row's sides move when a unit is added to the
	// constraint's right side as written, or to a limit of a two-sided one.
	Shift float64
}

package solve

import "time"

// DefaultGap is the relative gap that Options.Gap stands for when it is nil.
const DefaultGap = 1e-6

// Options steers a solve. The zero value chooses everything by itself.
type Options struct {
	Solver      string // "auto" (or ""), "builtin", "lpsolve", "cbc", "highs" or "glpk"
	Method      string // "auto" (or ""), "cuts", "mip", "benders", "choice" or "enumerate"
	Formulation string // of the MILP formulation: "auto" (or ""), "tails" or "assignment"
	// Ties is how the mean outcome is lowered among the optimal solutions, where some
	// outcome can have no weight: "auto" (or "") for a bounded effort, "exact" or "none".
	Ties string

	TimeLimit time.Duration // 0 for none; a deadline on the context counts too
	Gap       *float64      // relative, with a floor of 1e-9, or less for costs in tiny units
	Threads   int           // 0 for all cores

	// Start, if set, is a solution to begin from, and may fix some variables.
	Start *Start
	// Limits replaces size limits, by the names that --limit takes.
	Limits map[string]int64
	// Progress, if set, is called as the solve advances, one call at a time.
	Progress func(Progress)
	// Log, if set, is told why each method was chosen or declined, and at the end what each
	// technique cost and yielded. Its lines are for people, and their wording may change.
	Log func(line string)
}

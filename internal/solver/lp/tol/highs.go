package tol

const (
	// HiGHSTightest is the feasibility asked of HiGHS where the numbers allow it.
	// Its default, HiGHSLoosest, lets a big-M row leak.
	HiGHSTightest, HiGHSLoosest = 1e-8, 1e-6
	// HiGHSRounding is a few roundings of a row's largest coefficient. Asked for
	// less, HiGHS fails on its own solutions, or calls the model infeasible.
	HiGHSRounding = 2e-15
)

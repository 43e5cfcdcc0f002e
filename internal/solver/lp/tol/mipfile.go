package tol

// WholeBound is how far an integer column's bound in an MPS or LP file may miss
// a whole number and still mean it. Other tools write 0.3/0.1 as it came out.
const WholeBound = 1e-9

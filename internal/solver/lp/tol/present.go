package tol

// Printed is the share of a number's size that counts as rounding noise when it
// is written for people. A bound that is this near a short decimal prints as
// that decimal, and is not pushed a digit outward.
const Printed = 1e-12

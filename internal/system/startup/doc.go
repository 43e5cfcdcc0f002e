// Package startup prepares the process's memory, for the owac command alone. It
// works in its initialiser, and imports so little that this runs before those
// of the large dependencies.
package startup

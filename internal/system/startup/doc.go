// Package startup fits the owac command under a cap on its address space. It
// works in its initialiser, and imports so little that this runs before those
// of the large dependencies.
package startup

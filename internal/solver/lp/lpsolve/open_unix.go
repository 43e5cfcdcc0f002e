//go:build !nolpsolve && !android && !ios && (linux || darwin) && (amd64 || arm64)

package lpsolve

import "github.com/ebitengine/purego"

// open loads a shared library and returns a way to find its functions.
func open(path string) (find func(name string) (uintptr, error), err error) {
	shared, err := purego.Dlopen(path, purego.RTLD_NOW|purego.RTLD_LOCAL)
	return func(name string) (uintptr, error) { return purego.Dlsym(shared, name) }, err
}

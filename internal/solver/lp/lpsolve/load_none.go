//go:build nolpsolve || android || ios || !(((linux || darwin) && (amd64 || arm64)) || (windows && amd64))

package lpsolve

import "errors"

func load() (*library, error) {
	return nil, errors.New("this build of owac cannot load the lp_solve library; use another solver, or the standard build for Linux, macOS or Windows")
}

package external

import "syscall"

// dieWithParent ends the program even if owac itself is killed.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }

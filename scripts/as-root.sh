#!/bin/sh
# Runs a package manager's command as root, through sudo if need be.
if [ "$(id -u)" -eq 0 ]; then
	exec env DEBIAN_FRONTEND=noninteractive "$@"
fi
exec sudo env DEBIAN_FRONTEND=noninteractive "$@"

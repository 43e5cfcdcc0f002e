#!/bin/sh
# Prints the checkout's version: from the nearest tag vX.Y.Z, or else from the commit.
if described=$(git describe --tags --match 'v[0-9]*' 2>/dev/null); then
	echo "${described#v}" | sed -E 's/-([0-9]+)-g/+\1.g/'
elif commit=$(git rev-parse --short HEAD 2>/dev/null); then
	echo "0.0.0+g$commit"
else
	echo 0.0.0
fi

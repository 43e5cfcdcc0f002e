#!/bin/sh
# Solves an example outside the checkout with each way of getting owac. It needs
# a Debian-like system and the files of scripts/dist.sh for the given version.
set -eu

version=$1
checkout=$PWD
arch=$(go env GOARCH)
if dpkg -s owac >/dev/null 2>&1; then
	echo "The package owac is installed, and this test would remove it." >&2
	exit 1
fi
scratch=$(mktemp -d)
trap 'cd /; rm -rf "$scratch"; ! dpkg -s owac >/dev/null 2>&1 || "$checkout/scripts/as-root.sh" dpkg --purge owac' EXIT
trap 'exit 1' INT TERM

# answer OWAC EXAMPLES prints the status and the objective, to six digits.
answer() {
	"$1" solve "$2/generator.owa" --set n=20 --json |
		awk -F '[ ",:]+' '$2 == "status" { printf "%s ", $3 } $2 == "objective" { printf "%.6g\n", $3 }'
}

# expect WHAT ANSWER
expect() {
	[ "$2" = "$expected" ] || { echo "FAIL $1: got '$2', want '$expected'" >&2; exit 1; }
	echo "ok   $1: $2"
}

go build -o "$scratch/reference" ./cmd/owac
(cd dist && sha256sum --quiet -c SHA256SUMS)
cd "$scratch"
expected=$(answer ./reference "$checkout/examples")
[ "${expected% *}" = optimal ]

for archive in "$checkout"/dist/owac_"$version"_linux_"$arch"*.tar.gz; do
	tar -xzf "$archive"
	folder=$(basename "$archive" .tar.gz)
	expect "$folder" "$(answer "$folder/owac" "$folder/examples")"
	case $folder in *_static)
		if ldd "$folder/owac" >/dev/null 2>&1; then echo "FAIL $folder is not static" >&2; exit 1; fi
	esac
done

"$checkout/scripts/as-root.sh" dpkg -i "$checkout/dist/owac_${version}_$arch.deb"
expect "the installed package" "$(answer /usr/bin/owac /usr/share/owac/examples)"
dpkg -s owac | grep -q '^Recommends: lp-solve'
[ -s /usr/share/bash-completion/completions/owac ]

git clone -q "file://$checkout" clone
make -s -C clone build
expect "a build from a clone" "$(answer clone/bin/owac clone/examples)"

module=$(cd clone && go list -m)
mkdir user
cd user
cat >main.go <<GO
package main

import (
	"context"
	"fmt"
	"log"
	"os"

	"$module"
	"$module/solve"
)

func main() {
	problem, err := owac.Load(context.Background(), os.Args[1], owac.Options{Set: map[string]string{"n": "20"}})
	if err != nil {
		log.Fatal(err)
	}
	result, err := problem.Solve(context.Background(), solve.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.6g\n", result.Status, *result.Objective)
}
GO
go mod init example.com/user 2>/dev/null
go mod edit -require "$module@v0.0.0" -replace "$module=../clone"
cp ../clone/go.sum .
expect "a module that imports the library" "$(go run -mod=mod . ../clone/examples/generator.owa)"

#!/bin/sh
# Builds the archives, Debian packages and checksums of a version into dist/.
set -eu

version=$1
# nfpm is run at a fixed version, which keeps its dependencies out of go.mod.
nfpm=github.com/goreleaser/nfpm/v2/cmd/nfpm@v2.48.0
export CGO_ENABLED=0

rm -rf dist
mkdir -p dist/stage/common/completions
common=dist/stage/common
git ls-files -z README.md LICENSE docs editors examples ':!*.go' | xargs -0 tar -cf - | tar -xf - -C $common
go build -trimpath -o dist/stage/owac ./cmd/owac
dist/stage/owac completion bash >$common/completions/owac.bash
dist/stage/owac completion zsh >$common/completions/_owac
dist/stage/owac completion fish >$common/completions/owac.fish

# licences DIR TAGS copies the licence of Go and of each module linked in.
licences() {
	{
		echo "go $(go env GOROOT)"
		go list -tags "$2" -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/owac
	} | sort -u | while read -r module folder; do
		mkdir -p "$1/$module"
		find "$folder/" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) \
			-exec install -m 644 {} "$1/$module" \;
		[ -n "$(ls "$1/$module")" ] || { echo "$module has no licence file" >&2; exit 1; }
	done
}

# archive OS ARCH [VARIANT TAGS]
archive() (
	export GOOS="$1" GOARCH="$2"
	name=owac_${version}_$1_$2${3:+_$3}
	cp -R $common "dist/stage/$name"
	go build -trimpath -tags "${4-}" -ldflags "-s -w -X main.version=$version" -o "dist/stage/$name/" ./cmd/owac
	licences "dist/stage/$name/licenses" "${4-}"
	if [ "$1" = windows ]; then
		zip_folder dist/stage "$name" "dist/$name.zip"
	else
		tar -czf "dist/$name.tar.gz" -C dist/stage "$name"
	fi
)

# zip_folder PARENT NAME FILE uses git, which is at hand where zip may not be.
zip_folder() (
	target=$PWD/$3
	cd "$1"
	export GIT_DIR="$PWD/zip.git" GIT_WORK_TREE=.
	git init -q
	git -c core.autocrlf=false add -f "$2"
	git archive -o "$target" "$(git write-tree)"
)

archive linux amd64
archive linux arm64
archive linux amd64 static nolpsolve
archive darwin amd64
archive darwin arm64
archive windows amd64

for arch in amd64 arm64; do
	(cd "dist/stage/owac_${version}_linux_$arch" &&
		VERSION=$version ARCH=$arch go run $nfpm package -f ../../../packaging/nfpm.yaml -p deb -t "../../owac_${version}_$arch.deb")
done

rm -rf dist/stage
cd dist
if command -v sha256sum >/dev/null; then sha256sum owac_*; else shasum -a 256 owac_*; fi >SHA256SUMS
ls -l

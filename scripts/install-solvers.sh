#!/bin/sh
# Installs those of lp_solve, CBC, GLPK, CoinUtils' sample problems, Neovim and Python that are missing.
set -eu

debian= homebrew=
need() {
	if ! command -v "$1" >/dev/null; then
		debian="$debian $2" homebrew="$homebrew $3"
	fi
}
need lp_solve lp-solve lp_solve
need cbc coinor-cbc cbc
need glpsol glpk-utils glpk
need nvim neovim neovim # drives the language server in a test
need python3 python3 python # runs a recipe of the cookbook
# Homebrew's CBC brings CoinUtils with it.
if command -v apt-get >/dev/null && [ ! -e /usr/share/coin/Data/Sample/afiro.mps ]; then
	debian="$debian coinor-libcoinutils-dev"
fi
[ -n "$debian" ] || exit 0

if [ "$(uname)" = Darwin ]; then
	brew install $homebrew
elif command -v apt-get >/dev/null; then
	"$(dirname "$0")/as-root.sh" apt-get update -qq
	"$(dirname "$0")/as-root.sh" apt-get install -y -qq --no-install-recommends $debian
else
	echo "Install this system's equivalents of the Debian packages:$debian" >&2
	exit 1
fi

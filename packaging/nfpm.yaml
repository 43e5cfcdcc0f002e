# Sources are relative to an unpacked Linux archive; scripts/dist.sh runs nfpm there.
name: owac
version: ${VERSION}
version_schema: none
arch: ${ARCH}
section: math
maintainer: The owac authors
license: MIT
description: |
  compiler and solver for problems with an OWA criterion
  owac reads a short model of a combinatorial problem with cost scenarios and
  ordered weights. It solves it, or writes MPS and LP files for other solvers.
depends:
  - libc6
recommends:
  - lp-solve
suggests:
  - coinor-cbc
  - glpk-utils
umask: 0o022
contents:
  - {src: owac, dst: /usr/bin/owac}
  - {src: completions/owac.bash, dst: /usr/share/bash-completion/completions/owac}
  - {src: completions/_owac, dst: /usr/share/zsh/vendor-completions/_owac}
  - {src: completions/owac.fish, dst: /usr/share/fish/vendor_completions.d/owac.fish}
  - {src: LICENSE, dst: /usr/share/doc/owac/copyright}
  - {src: README.md, dst: /usr/share/doc/owac/README.md}
  - {src: docs, dst: /usr/share/doc/owac/docs, type: tree}
  - {src: licenses, dst: /usr/share/doc/owac/licenses, type: tree}
  - {src: examples, dst: /usr/share/owac/examples, type: tree}
  - {src: editors, dst: /usr/share/doc/owac/editors, type: tree}

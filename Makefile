GO ?= go
VERSION ?= $(shell scripts/version.sh)
FUZZTIME ?= 10m

# lp_solve is loaded at run time, so only the race detector needs a C compiler.
export CGO_ENABLED := 0

.PHONY: build solvers test test-long lint bench fuzz test-slurm paper dist test-dist clean

build:
	$(GO) build -trimpath -ldflags '-X main.version=$(VERSION)' -o bin/owac ./cmd/owac

# Installs lp_solve, CBC, GLPK, Neovim and Python where they are missing.
solvers:
	scripts/install-solvers.sh

# Ends by naming each test that was skipped, with the reason.
test: export OWAC_REQUIRE_SOLVERS := 1
test: solvers
	CGO_ENABLED=1 $(GO) test -race -run 'Parallel|Threads|Interrupted' ./internal/solver/search ./internal/solver/method/... ./solve
	CGO_ENABLED=1 $(GO) test -race -skip 'Auto|EveryMethod' ./internal/solver/plan
	CGO_ENABLED=1 $(GO) test -race ./internal/sweep
	CGO_ENABLED=1 $(GO) test -race -skip 'EveryPrefix|Fuzz' ./internal/lsp
	$(GO) tool gotestsum --format pkgname-and-test-fails -- ./...

# The same property tests, on many more seeds.
test-long: export OWAC_REQUIRE_SOLVERS := 1
test-long: solvers
	OWAC_LONG_TESTS=1 $(GO) test -timeout 2h ./...

lint:
	@unformatted=$$(gofmt -l .) && test -z "$$unformatted" || { echo "not formatted: $$unformatted"; exit 1; }
	$(GO) build ./...
	$(GO) vet ./...
	$(GO) vet -tags nolpsolve ./...
	GOOS=windows GOARCH=amd64 $(GO) vet ./...
	GOOS=darwin GOARCH=arm64 $(GO) vet ./...
	$(GO) tool staticcheck ./...

# BENCH passes arguments to the benchmark program.
bench: build
	$(GO) run ./bench $(BENCH)

# Runs every fuzz target for FUZZTIME.
fuzz:
	scripts/fuzz.sh $(FUZZTIME)

test-slurm: build
	scripts/test-slurm.sh

# PAPER passes arguments to the program that reruns the paper's experiment.
paper: build
	$(GO) run ./bench/paper $(PAPER)

# Builds the archives and Debian packages into dist/.
dist:
	scripts/dist.sh $(VERSION)

# Installs the Debian package, and removes it again.
test-dist: dist
	scripts/test-dist.sh $(VERSION)

clean:
	rm -rf bin dist

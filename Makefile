# Tools that the project fetches go to .tools/, and never into go.mod.
TOOLS := $(CURDIR)/.tools
GOLANGCI_LINT := $(TOOLS)/golangci-lint-v2.15.0
HIGHS := $(TOOLS)/highs/highs

export CGO_ENABLED := 0

.PHONY: build test lint cross clean

build:
	go build -o taktbox ./cmd/taktbox

# The tests that need PostgreSQL or Chromium are skipped where those are missing,
# unless TAKTBOX_TEST_ALL=1.
test: $(HIGHS)
	TAKTBOX_HIGHS=$(HIGHS) go test -timeout 20m ./...
	cd examples/library && go test ./...

lint: $(GOLANGCI_LINT) bench-lint
	$(GOLANGCI_LINT) run ./...
	cd examples/library && $(GOLANGCI_LINT) run ./...
	go mod tidy -diff

cross:
	GOOS=windows GOARCH=amd64 go vet ./...
	GOOS=windows GOARCH=amd64 go build -o /dev/null ./cmd/taktbox

clean:
	rm -rf taktbox dist $(TOOLS)

$(HIGHS):
	go run ./cmd/taktbox setup-highs --dir $(@D)

$(GOLANGCI_LINT):
	GOBIN=$(TOOLS) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(subst golangci-lint-,,$(@F))
	mv $(TOOLS)/golangci-lint $@

include bench/bench.mk
include packaging/dist.mk

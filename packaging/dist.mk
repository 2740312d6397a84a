NFPM := $(TOOLS)/nfpm-v2.48.0
VERSION ?= 0.1.0

.PHONY: dist try-dist

dist: $(NFPM)
	VERSION=$(VERSION) NFPM=$(NFPM) TOOLS=$(TOOLS) packaging/build.sh

# Installs and removes the .deb, so run it as root on a machine that has no Taktbox of its own.
# WAYS may choose among: archive deb wine install.
try-dist:
	VERSION=$(VERSION) packaging/try.sh $(WAYS)

$(NFPM):
	GOBIN=$(TOOLS) go install github.com/goreleaser/nfpm/v2/cmd/nfpm@$(subst nfpm-,,$(@F))
	mv $(TOOLS)/nfpm $@

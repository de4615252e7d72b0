# `make` builds the tools and posts a sample to build/bracket.tap; `make test` runs the tests.
# `make install` and `make uninstall` take PREFIX and DESTDIR: docs/install.md.

BIN ?= $(or $(CARGO_TARGET_DIR),target)/release
PREFIX ?= /usr/local

TOOLS := $(basename $(notdir $(wildcard src/bin/*.rs)))
MANUAL := README.md $(wildcard docs/*.md docs/images/* profiles/*) $(shell find samples -name build -prune -o -type f -print)
ROOT = $(DESTDIR)$(patsubst ~/%,$(HOME)/%,$(PREFIX))

# What `--generate KIND` prints for a tool, and where that goes.
KINDS := man bash zsh fish
place.man = share/man/man1/$1.1
place.bash = share/bash-completion/completions/$1
place.zsh = share/zsh/site-functions/_$1
place.fish = share/fish/vendor_completions.d/$1.fish
GENERATED := $(foreach tool,$(TOOLS),$(foreach kind,$(KINDS),$(call place.$(kind),$(tool))))
INSTALLED := $(TOOLS:%=bin/%) include/cltape.mk $(GENERATED) $(MANUAL:%=share/doc/cltape/%)

.PHONY: all tools test bench install uninstall clean
.DELETE_ON_ERROR:

all: build/bracket.tap

tools: $(BIN)/.built

# Cargo runs only if something has changed, since root may have none for `sudo make install`.
$(BIN)/.built: Cargo.toml Cargo.lock $(shell find src profiles)
	cargo build --release --locked
	@touch $@

build/%.tap: samples/%.apt tools
	mkdir -p $(@D)
	$(BIN)/apt-translate $< | $(BIN)/apt-calc | $(BIN)/apt-post -o $@

test:
	cargo test --locked

bench:
	cargo bench --locked --bench speed -- $(ROWS)

install: tools
	@umask 022; mkdir -p $(patsubst %,"$(ROOT)/%",$(sort $(dir $(INSTALLED))))
	install -m 755 $(TOOLS:%=$(BIN)/%) "$(ROOT)/bin"
	install -m 644 cltape.mk "$(ROOT)/include"
	@set -e; for file in $(MANUAL); do install -m 644 $$file "$(ROOT)/share/doc/cltape/$$file"; done
	@set -e; umask 022; for tool in $(TOOLS); do \
	    $(foreach kind,$(KINDS),$(BIN)/$$tool --generate $(kind) > "$(ROOT)/$(call place.$(kind),$${tool})";) \
	done

uninstall:
	@rm -f $(INSTALLED:%="$(ROOT)/%")
	@[ ! -d "$(ROOT)/share/doc/cltape" ] || find "$(ROOT)/share/doc/cltape" -type d -empty -delete

clean:
	cargo clean
	rm -rf build

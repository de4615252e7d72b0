# `make` builds the tools and posts a sample to build/bracket.tap; `make test` runs the tests.

BIN ?= $(or $(CARGO_TARGET_DIR),target)/release

.PHONY: all tools test bench clean
.DELETE_ON_ERROR:

all: build/bracket.tap

tools:
	cargo build --release --locked

build/%.tap: samples/%.apt tools
	mkdir -p $(@D)
	$(BIN)/apt-translate $< | $(BIN)/apt-calc | $(BIN)/apt-post -o $@

test:
	cargo test --locked

bench:
	cargo bench --locked --bench speed -- $(ROWS)

clean:
	cargo clean
	rm -rf build

# `scripts/setup` may have only just installed Rust.
export PATH := $(or $(CARGO_HOME),$(HOME)/.cargo)/bin:$(PATH)
CARGO := env cargo

.PHONY: demo test docs bench

# Draws the temple as a blueprint.
demo:
	scripts/setup
	$(CARGO) run --release --locked -- render temple --style blueprint -o temple-blueprint.png

# Runs the tests that need no files from outside.
test:
	scripts/setup test
	$(CARGO) test --locked

# Writes the settings' reference and every picture in the docs.
docs:
	scripts/setup test
	$(CARGO) build --release --locked --bins --examples
	scripts/pictures target/release/veduta
	target/release/veduta settings --markdown > docs/settings.md

# Measures Veduta beside its peers. `make bench MODELS=folder` draws real models too.
bench:
	scripts/setup
	benches/peers/install
	VEDUTA_MODELS="$(MODELS)" $(CARGO) bench --locked --bench ratios

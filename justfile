# The checks that need more than a Rust toolchain. docs/architecture.md says what each needs.

export S_RES := env("S_RES", justfile_directory() / "target/release/s-res")

_default:
    @just --list

# Build the command, unless S_RES names another one to test
build:
    [ "$S_RES" != "{{justfile_directory()}}/target/release/s-res" ] || cargo build --release

_node:
    [ -d crates/web-checks/node_modules ] || npm ci --prefix crates/web-checks --no-audit --no-fund

# Formatting, lints and types
lint: _node
    cargo fmt --all --check
    cargo fmt --check --manifest-path crates/fuzz/Cargo.toml
    cargo clippy --workspace --all-targets -- -D warnings
    CUSTOM_LIBFUZZER_PATH=target/libnone.a cargo clippy --manifest-path crates/fuzz/Cargo.toml --target-dir target -- -D warnings
    npm run --prefix crates/web-checks lint

# Compare with SWI-Prolog and gringo, and pass proofs through Coq and pictures through Graphviz
peers:
    cargo test --workspace --test peers --test cli -- --ignored --skip latex

# Compile the TikZ pictures
latex:
    cargo test --workspace --test cli -- --ignored latex

# Drive the explorer and an exported page in Chromium
page: build _node
    npm run --prefix crates/web-checks page

# Hold every kind of report to the JSON Schema
schema: build _node
    npm run --prefix crates/web-checks schema

# Install from git and from the packaged crates, and try both
installed:
    bash .ci/installed

# Measure beside the peers; name parts or workloads to run only those
bench *names:
    cargo bench -p s-res --bench peers -- {{names}}

# Score the command on people's programs, with the acceptance data's scorer and the folder that holds them
people scorer folder: build
    {{scorer}} "$S_RES" people {{folder}}

# Run another of that scorer's suites, such as `refutation refutation-open.tsv horn`
score scorer *suite: build
    {{scorer}} "$S_RES" {{suite}}

# List the names that SWI-Prolog has, so that those which s-res lacks are errors
swi-names:
    cd crates/s-res-builtin/src/swi && swipl -q -g main -t halt list.pl > names.txt

# Fuzz each target for so many seconds
fuzz seconds="600" targets="prolog coalp sicp verify":
    for target in {{targets}}; do \
        mkdir -p crates/fuzz/corpus/$target && \
        cargo fuzz run --fuzz-dir crates/fuzz --sanitizer none $target crates/fuzz/corpus/$target fixtures crates/s-res/tests/schema-1 \
            -- -max_total_time={{seconds}} -max_len=4096 -timeout=20 || exit; \
    done

# Draw the manual's pictures again
pictures: build _node
    "$S_RES" derive fixtures/conn.pl "conn(a,c)" -o docs/conn.svg
    "$S_RES" derive fixtures/numerals.pl "even(X), odd(X)" -o docs/closed.svg || [ $? = 1 ]
    "$S_RES" rewrite crates/s-res-explorer/samples/family.pl "grandparent(X,Y)" -o docs/family.svg
    "$S_RES" derive crates/s-res-explorer/samples/lists.pl "reverse([a,b,c],X)" -o docs/reverse.svg
    "$S_RES" trace crates/s-res-explorer/samples/path.pl "path(a,X)" --beside -o docs/trace.svg
    SHOTS="$PWD/docs" node --test --test-name-pattern "Figure 3" crates/web-checks/page.test.js
    mv docs/clicking-X6-gives-Figure-3.png docs/explorer.png

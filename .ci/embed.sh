#!/usr/bin/env bash
# Takes the project the ways a user would, from outside the checkout, and solves the fixture each time:
# `cargo install` from a git URL, `cargo install` from the packages, and a crate that depends on starr-driver.
# It checks the last commit, not the working tree.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# One unoptimised target directory for every build, so that each dependency is compiled once.
export CARGO_TARGET_DIR=$root/target/embed CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=0 CARGO_INCREMENTAL=0

libraries=(starr-cvar starr-driver starr-simplex)
packages=(starr starr-io starr-report "${libraries[@]}")
best_ratio=0.144585179 # of industries12.csv, by HiGHS

git clone --quiet "$root" "$scratch/starr"
url=file://$root
cp "$scratch/starr/fixtures/industries12.csv" "$scratch/returns.csv"
cd "$scratch"

expect() {
    [[ $2 == *"$3"* ]] || { printf 'FAIL %s: wanted\n%s\nin\n%s\n' "$1" "$3" "$2" >&2; exit 1; }
    echo "ok   $1"
}

check_installed() {
    local answer
    answer=$("$scratch/$1/bin/starr" solve returns.csv --json)
    expect "$2" "$answer" "\"ratio\":$best_ratio"
}

cargo install --quiet --debug --locked --root from-git --git "$url" starr
check_installed from-git "cargo install from a git URL"

# Installing builds every package, so cargo's own verification would only do the same twice.
rm -rf "$CARGO_TARGET_DIR/package"
cargo package --quiet --no-verify --locked --manifest-path starr/Cargo.toml "${packages[@]/#/-p}"
patches=()
for package in "${packages[@]}"; do
    mkdir -p "packages/$package"
    tar -xzf "$CARGO_TARGET_DIR/package/$package"-[0-9]*.crate -C "packages/$package" --strip-components 1
    for licence in LICENSE-MIT LICENSE-APACHE; do cmp "starr/$licence" "packages/$package/$licence"; done
    # The unpacked libraries stand in for the registry.
    [[ $package == starr ]] || patches+=(--config "patch.crates-io.$package.path='$scratch/packages/$package'")
done
cargo install --quiet --debug --locked --root from-packages --path packages/starr "${patches[@]}"
check_installed from-packages "cargo install from the packages"

new_crate() {
    mkdir -p "$scratch/$1/src"
    cd "$scratch/$1"
    cp "$scratch/starr/.ci/outside/$1.rs" src/main.rs
    cp "$scratch/starr/.ci/outside/fixture.rs" src/
    printf '[package]\nname = "%s"\nedition = "2024"\n\n[workspace]\n\n[dependencies]\n%s\n' "$1" "$2" >Cargo.toml
}

new_crate minimal "starr-driver = { git = \"$url\", default-features = false }"
tree=$(cargo tree --quiet --edges all --prefix none | cut -d' ' -f1 | sort -u | xargs)
expect "without default features the tree holds only our crates" "[$tree]" "[minimal ${libraries[*]}]"
answer=$(cargo run --quiet ../returns.csv)
expect "without default features it solves" "$answer" "ratio $best_ratio"

# The caller's ndarray and rayon must be the ones the libraries use, so ask for the same versions.
version_of() { cargo pkgid --manifest-path "$scratch/starr/Cargo.toml" "$1" | sed 's/.*@//'; }
new_crate hosted "starr-driver = { git = \"$url\" }
ndarray = \"$(version_of ndarray)\"
rayon = \"$(version_of rayon)\""
answer=$(cargo run --quiet ../returns.csv)
expect "a row-major ndarray view, uncopied, in the caller's pool" "$answer" "row-major ratio $best_ratio"
expect "a column-major one too" "$answer" "column-major ratio $best_ratio"

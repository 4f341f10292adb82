#!/bin/sh
# Rust with the wasm target from Debian 12's packages alone, for a machine on which rustup cannot
# download. Debian has a recent compiler (rustc-web) and the source of its standard library, but no
# wasm build of that library, so one is compiled here and put where the compiler looks for it.
#
# Needs root. A second run does nothing.
set -eu

triple=wasm32-unknown-unknown
rustc=/usr/bin/rustc
cargo=/usr/bin/cargo

require() {
  for package in "$@"; do
    if [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" != installed ]; then
      apt-get update -qq
      DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 \
        install -y --no-install-recommends "$@"
      return
    fi
  done
}

# Rust links wasm with an lld of its own LLVM's version, and looks for it under the name rust-lld.
provide_linker() {
  major=$($rustc -vV | awk '/^LLVM version/ { split($3, parts, "."); print parts[1] }')
  require "lld-$major"
  host_tools=$(dirname "$($rustc --print target-libdir)")/bin
  mkdir -p "$host_tools"
  [ "$(readlink "$host_tools/rust-lld")" = "/usr/bin/lld-$major" ] ||
    ln -sf "/usr/bin/lld-$major" "$host_tools/rust-lld"
}

build_standard_library() {
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  # Cargo compiles the standard library only on behalf of a crate, so an empty one asks for it.
  mkdir "$work/src" "$work/staged"
  : >"$work/src/lib.rs"
  cat >"$work/Cargo.toml" <<MANIFEST
[package]
name = "placeholder"
edition = "2021"
[workspace]
MANIFEST

  # Link-time optimization reads the bitcode. The unstable mark hides the library's own
  # dependencies from programs that depend on crates of the same names.
  flags="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked"
  (
    cd "$work"
    unset CARGO_ENCODED_RUSTFLAGS
    export RUSTC=$rustc RUSTC_BOOTSTRAP=1
    std=-Zbuild-std=std,panic_abort,test
    $cargo fetch --target $triple $std
    # The library's panic messages end up in our binaries, and must not name this machine's folders.
    flags="$flags --remap-path-prefix=$($rustc --print sysroot)/lib/rustlib/src/rust=rust"
    for registry in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
      flags="$flags --remap-path-prefix=$registry=crates"
    done
    RUSTFLAGS=$flags $cargo build --release --target $triple --target-dir "$work/target" $std
  )

  find "$work/target/$triple" -type f \( -name 'lib*-*.rlib' -o -name 'lib*-*.rmeta' \) \
    -not -name 'libplaceholder*' -exec install -m 644 -t "$work/staged" {} +
  rm -rf "$library"
  install -d -m 755 "$library"
  cp -p "$work/staged"/* "$library"
  # Written last, so that an interrupted run is done again.
  $rustc -V >"$library/built-by"
  chmod 644 "$library/built-by"
}

require rustc-web cargo-web rust-web-src rust-web-llvm rust-web-clippy rustfmt-web
provide_linker
library=$($rustc --print target-libdir --target $triple)
[ "$(cat "$library/built-by" 2>/dev/null)" = "$($rustc -V)" ] || build_standard_library
echo "Debian's $($rustc -V) builds for $triple."

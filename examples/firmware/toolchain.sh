# shellcheck shell=bash
# Cargo for bare metal, for the scripts that source this file.

firmware=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$firmware/../.." && pwd)
# One folder for all bare-metal builds, so that they share what they compile.
built=${CARGO_TARGET_DIR:-$root/target}/device

fail() {
  echo "error: $*" >&2
  exit 1
}

need() {
  command -v "$1" >/dev/null || fail "$1 is not installed; on Debian it is in $2"
}

has_target() {
  [ -d "$(rustc --print target-libdir --target "$1")" ]
}

# linted COMMAND... denies clippy's warnings in what a command builds. `cargo clippy` would
# go through every dependency a second time.
linted() {
  RUSTC_WORKSPACE_WRAPPER=clippy-driver CLIPPY_ARGS=-Dwarnings "$@"
}

# cross TARGET [OPTION...] builds in the firmware's workspace. It always selects all members,
# since another choice would give the dependencies other features, and compile them again.
# It uses the target's prebuilt libraries if they are installed. Otherwise
# Debian's compiler builds `core` from its source.
cross() (
  target=$1
  shift
  cd "$firmware" || exit
  options=(--quiet --workspace --release --target "$target" --target-dir "$built")
  if has_target "$target"; then
    exec cargo build "${options[@]}" "$@"
  fi
  [ -x /usr/bin/cargo ] && [ -d /usr/lib/rustlib/src/rust/library ] ||
    fail "no Rust for $target: run \`rustup target add $target\`," \
      "or install Debian's rustc-web, cargo-web and rust-web-src"
  if [[ $target == thumb* ]]; then
    need arm-none-eabi-ld gcc-arm-none-eabi
    export "CARGO_TARGET_$(tr a-z- A-Z_ <<<"$target")_LINKER=arm-none-eabi-ld"
  fi
  export PATH=/usr/bin:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
  exec /usr/bin/cargo build -Zbuild-std=core "${options[@]}" "$@"
)

# emulate FILE runs an image on a Cortex-M4, and ends as the image does.
emulate() {
  need qemu-system-arm qemu-system-arm
  timeout 60 qemu-system-arm -machine mps2-an386 -display none -serial none -monitor none \
    -semihosting-config enable=on,target=native -kernel "$1" </dev/null
}

# sizes FILE prints an image's bytes of flash and of static RAM.
sizes() {
  need arm-none-eabi-size gcc-arm-none-eabi
  arm-none-eabi-size "$1" | awk 'NR == 2 { print $1 + $2, $2 + $3 }'
}

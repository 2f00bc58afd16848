# shellcheck shell=bash
# Cargo for bare metal, for the scripts that source this file.

firmware=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
root=$(cd "$firmware/../.." && pwd)
# One folder for all bare-metal builds, so that they share what they compile.
built=${CARGO_TARGET_DIR:-$root/target}/device
M0=thumbv6m-none-eabi M4=thumbv7em-none-eabi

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

# link TARGET IMAGE ARGUMENT... compiles C for an emulated board.
link() {
  need arm-none-eabi-gcc gcc-arm-none-eabi
  arm-none-eabi-gcc -mcpu="cortex-$([ "$1" = $M0 ] && echo m0 || echo m4)" -Os -ffreestanding -nostdlib \
    -ffunction-sections -fdata-sections -I "$firmware/c" "$firmware/c/board.c" "${@:3}" -lgcc -o "$2" \
    -Wl,--gc-sections,--entry=reset,--undefined=vectors,--section-start=.vectors=0,-Ttext=0x40,-Tdata=0x20000000,-z,noexecstack
}

# compile TARGET IMAGE ARGUMENT... does so strictly, and with npl's C library.
compile() {
  cross "$1" --lib
  link "$@" -std=c99 -Wall -Wextra -Werror -I "$root/core/c/include" "$built/$1/release/libnpl.a"
}

# emulate TARGET IMAGE runs an image on a Cortex-M0 or M4, and ends as the image does. The clock counts instructions.
emulate() {
  need qemu-system-arm qemu-system-arm
  local machine=(mps2-an386)
  [ "$1" != $M0 ] || machine=(microbit -global nrf51-soc.sram-size=1048576)
  timeout 1800 qemu-system-arm -machine "${machine[@]}" -icount shift=6 -display none -serial none -monitor none \
    -chardev stdio,id=out -semihosting-config enable=on,target=native,chardev=out -kernel "$2" </dev/null
}

# sizes FILE prints an image's bytes of flash and of static RAM.
sizes() {
  need arm-none-eabi-size gcc-arm-none-eabi
  arm-none-eabi-size "$1" | awk 'NR == 2 { print $1 + $2, $2 + $3 }'
}

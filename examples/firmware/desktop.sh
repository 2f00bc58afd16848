# shellcheck shell=bash
# The desktop's answers, for the scripts that source this file after toolchain.sh.

# $NPL names the command. By default it is this checkout's.
if [ -z "${NPL:-}" ]; then
  (cd "$root" && cargo build --quiet -p npl)
  NPL=${CARGO_TARGET_DIR:-$root/target}/debug/npl
fi
export NPL

# optimum FORMAT ARGUMENT... solves a model, and prints its `at` and `objective` in a printf format.
# Where demand cannot be met, npl ends with 3 and gives the plan for the most that can.
optimum() {
  local plan
  plan=$("$NPL" solve --format json "${@:2}" 2>/dev/null) || [ $? = 3 ] || fail "npl solve ${*:2} failed"
  LC_ALL=C awk -v format="$1" '$1 == "\"at\":" { at = $2 + 0 } $1 == "\"objective\":" { printf format, at, $2 + 0 }' <<<"$plan"
}

# curve FORMAT MODEL prints each breakpoint in a printf format.
curve() {
  "$NPL" curve --format csv "$2" | LC_ALL=C awk -F, -v format="$1" 'NR > 1 { printf format, $1, $2 }'
}

# compare DESKTOP DEVICE fails unless the device's lines that have a `|` are the desktop's, up to it.
compare() {
  diff -u --label desktop --label device <(echo "$1") <(sed -n 's/ |.*//p' <<<"$2") ||
    fail "the results differ from the desktop's"
  echo "all $(grep -c . <<<"$1") results equal the desktop's"
}

#!/usr/bin/env bash
# Runs the studies behind the docs, other than the paper's own Table 7. Over an hour in all, on two idle cores.
# Usage: studies.sh [FOLDER [STUDY...]]; the folder is results/ by default. LOTSIZE names a binary to use as it is.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=${1:-$root/results}
wanted=("${@:2}")

if [ -z "${LOTSIZE:-}" ]; then
  # shellcheck source=scripts/setup.sh
  source "$root/scripts/setup.sh"
  lotsize=(cargo run --quiet --release --locked --manifest-path "$root/Cargo.toml" --bin lotsize --)
else
  lotsize=("$LOTSIZE")
fi

ran=0
is_wanted() {
  { [ ${#wanted[@]} -eq 0 ] || [[ " ${wanted[*]} " == *" $1 "* ]]; } && ran=$((ran + 1))
}

run() {
  if is_wanted "$2"; then
    "${lotsize[@]}" "$1" --out "$out/$2" "${@:3}"
  fi
}

study() { run bench "$@"; }

# `lagrange` beside the better MILP, with the same time and threads.
contest() {
  study "$@" --solvers lagrange,milp-strong --seeds 3 --threads 2 --memory-limit 8G --no-root-bound
}

run table7 table7-terms --family terms --seeds 3 --no-root-bound
run table7 table7-uncertain --family uncertain --seeds 2 --time-limit 20
# Those of the outside solvers that are not installed are recorded as missing; scripts/engines.sh installs them.
run table7 table7-engines --solvers dp,milp-strong,cbc,glpk,scip --time-limit 15 --no-root-bound
study scaling --sizes 30x10,30x50,30x500,30x5000,3x50,300x50 \
  --solvers dp,dp-paper,milp,milp-strong --seeds 3 --time-limit 10
study quantity --family terms --sizes 10x20,10x50 --vary quantity=1,10,100,1e3,1e4,1e5,1e6 \
  --solvers dp-stock,milp,milp-strong --time-limit 5 --no-root-bound
study rules --sizes 10x52 --family uniform,seasonal,intermittent,basnet-leung \
  --solvers dp,lot-for-lot,silver-meal,least-unit-cost,part-period --seeds 10

contest catalogue --family catalogue --sizes 20x200x52,100x2000x52 --time-limit 20
contest catalogue-terms --family catalogue-terms --sizes 20x200x52,100x2000x52 --time-limit 45
contest catalogue-large --family catalogue --sizes 500x20000x52 --time-limit 40
contest catalogue-terms-large --family catalogue-terms --sizes 500x20000x52 --time-limit 60
contest tight-capacity --family tight-capacity --sizes 20x1000x52 --time-limit 30
contest basnet-leung --family basnet-leung --sizes 15x15x100,20x20x100 --time-limit 60
contest one-period --family costly-orders --sizes 100x100x1,200x200x1 --time-limit 60
study catalogue-quantity --family catalogue-terms --sizes 100x2000x52 --vary quantity=1,1000 \
  --solvers lagrange --seeds 3 --time-limit 45
study catalogue-growth --family catalogue,catalogue-terms --sizes 500x2000x52,500x20000x52 \
  --solvers lagrange --seeds 11 --threads 2 --time-limit 2

if is_wanted replanning; then
  # shellcheck source=scripts/setup.sh
  source "$root/scripts/setup.sh"
  mkdir -p "$out/replanning"
  for part in one-product far-supplier catalogue times; do
    cargo run --quiet --release --locked --manifest-path "$root/Cargo.toml" --example replanning -- "$part" \
      >"$out/replanning/$part.csv"
  done
fi

if [ "$ran" -lt ${#wanted[@]} ]; then
  echo "studies: not all of '${wanted[*]}' are studies; this script lists them" >&2
  exit 2
fi

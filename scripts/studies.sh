#!/usr/bin/env bash
# Runs the studies behind docs/results.md, other than Table 7, into a folder (default: results/). About half an hour.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=${1:-$root/results}
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"

study() {
  cargo run --quiet --release --locked --manifest-path "$root/Cargo.toml" --bin lotsize -- bench --out "$out/$1" "${@:2}"
}

study scaling --sizes 30x10,30x50,30x500,30x5000,3x50,300x50 \
  --solvers dp,dp-paper,milp,milp-strong --seeds 3 --time-limit 10
study rules --sizes 10x52 --family uniform,seasonal,intermittent,basnet-leung \
  --solvers dp,lot-for-lot,silver-meal,least-unit-cost,part-period --seeds 10
study products-small --sizes 10x10x50 --solvers lagrange,milp,milp-strong --seeds 3 --time-limit 120

large=(--sizes "20x20x200,50x50x200,20x1000x52" --seeds 2)
study products-large-lagrange "${large[@]}" --solvers lagrange --time-limit 10 --memory-limit 2G
study products-large-milp "${large[@]}" --solvers milp,milp-strong --time-limit 60 --memory-limit 16G --no-root-bound
study products-families --sizes 10x10x50,20x20x200 --family uniform,tight-capacity \
  --solvers lagrange,milp,milp-strong --seeds 1 --time-limit 10 --no-root-bound

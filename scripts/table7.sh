#!/usr/bin/env bash
# Sets up, builds and regenerates Table 7 in a new folder under results/. Arguments go to `lotsize table7`;
# with `--out DIR` it writes there instead, and resumes what it finds.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/setup.sh
source "$root/scripts/setup.sh"

case " $* " in
  *" --out "* | *" --out="*) ;;
  *) set -- "$@" --out "$root/results/table7-$(date +%Y%m%d-%H%M%S)" ;;
esac
exec cargo run --release --locked --manifest-path "$root/Cargo.toml" --bin lotsize -- table7 "$@"

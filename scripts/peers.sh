#!/usr/bin/env bash
# Optional: races the Python module against stockpyl, and has highspy, GLPK and CBC solve exported models.
# It installs the Python peers under target/.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/setup.sh
source scripts/setup.sh
# shellcheck source=scripts/engines.sh
source scripts/engines.sh

echo "peers: installing stockpyl and highspy with pip into target/peers" >&2
python3 -m venv target/peers
# stockpyl asks for a documentation toolchain that it does not need to run.
target/peers/bin/pip install --quiet highspy jsonpickle networkx numpy scipy
target/peers/bin/pip install --quiet --no-deps stockpyl
scripts/wheel.sh >&2
target/peers/bin/pip install --quiet --force-reinstall target/wheels/lotsize-*.whl
target/peers/bin/python scripts/peers.py target/peers/bin/lotsize
target/peers/bin/python benches/python.py
target/peers/bin/python benches/uncertain.py

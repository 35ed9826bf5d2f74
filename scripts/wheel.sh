#!/usr/bin/env bash
# Builds the Python wheel into target/wheels, and tests it in a new environment. Arguments go to pytest.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/setup.sh
source scripts/setup.sh
unset PYTHONPATH

echo "wheel: installing maturin with pip into target/maturin, and the wheel, pandas, polars, pytest and mypy into target/python" >&2
python3 -m venv target/maturin
target/maturin/bin/pip install --quiet 'maturin>=1.16,<2'
rm -rf target/wheels
# Not isolated, so that it uses the tools that setup.sh found, and HiGHS is not built again.
PATH="$PWD/target/maturin/bin:$PATH" MATURIN_PEP517_ARGS="--locked --compatibility pypi" \
  target/maturin/bin/pip wheel --verbose --no-build-isolation --no-deps --wheel-dir target/wheels .

python3 -m venv --clear target/python
target/python/bin/pip install --quiet "$(echo target/wheels/lotsize-*.whl)[test]"
target/python/bin/pytest --quiet "$@"

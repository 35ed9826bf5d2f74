# A tag such as v0.2.0 builds and tests a wheel and a binary for each platform, and puts them in a draft release.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  MACOSX_DEPLOYMENT_TARGET: "11.0"
  MATURIN_PEP517_ARGS: --locked --compatibility pypi

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # The containers have an old C library, so that what they build runs on old systems.
        include:
          - { os: ubuntu-24.04, platform: linux-x86_64, container: quay.io/pypa/manylinux_2_28_x86_64 }
          - { os: ubuntu-24.04-arm, platform: linux-aarch64, container: quay.io/pypa/manylinux_2_28_aarch64 }
          - { os: macos-26, platform: macos-arm64 }
          - { os: windows-2025, platform: windows-x86_64 }
    runs-on: ${{ matrix.os }}
    container: ${{ matrix.container }}
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - if: runner.os != 'Linux'
        uses: actions/setup-python@v7
        with:
          python-version: "3.10"
      - if: runner.os == 'Linux'
        run: |
          curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain none
          printf '%s\n' "$HOME/.cargo/bin" /opt/python/cp310-cp310/bin >>"$GITHUB_PATH"
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95

      - name: Build the wheel, and the binary in it
        run: |
          python -m pip wheel --verbose --no-deps --wheel-dir dist .
          tar -czf "dist/lotsize-${{ matrix.platform }}.tar.gz" LICENSE README.md -C python/lotsize/bin .
      - name: Test both
        run: |
          python/lotsize/bin/lotsize validate --terms
          python -m pip install "$(echo dist/*.whl)[test]"
          python -m pytest
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.platform }}
          path: dist

  installs:
    strategy:
      matrix:
        way: [cargo-git, cargo-package, pip-git, pip-package]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - run: scripts/installs.sh ${{ matrix.way }}

  draft:
    if: github.ref_type == 'tag'
    needs: [build, installs]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}

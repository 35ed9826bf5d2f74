#!/usr/bin/env bash
# Finds or installs what building HiGHS needs: cmake, make and libclang.
# The other scripts source this file. Source it yourself before a plain `cargo` command if it had to use pip.
# It runs in the user's own shell, so it must work in both bash and zsh.

# zsh has this file's name in $0. `cd` may print, through CDPATH or a hook.
lotsize_tools="$(cd "$(dirname "${BASH_SOURCE[0]:-$0}")/.." >/dev/null && pwd)/target/tools"

lotsize_has() { command -v "$1" >/dev/null 2>&1; }

lotsize_has_libclang() {
  local folder library
  for folder in "${LIBCLANG_PATH:-/nonexistent}" "$(llvm-config --libdir 2>/dev/null || echo /nonexistent)" \
    /usr/lib/llvm*/lib /usr/lib/*-linux-gnu /usr/lib64 /usr/lib /usr/local/lib \
    /Library/Developer/CommandLineTools/usr/lib /Applications/Xcode.app/Contents/Developer/Toolchains/*/usr/lib; do
    # libclang-cpp is another library, which bindgen cannot use.
    for library in "$folder"/libclang.[sd]* "$folder"/libclang-[0-9]*.so*; do
      [ ! -e "$library" ] || return 0
    done
  done
  return 1
}

# Prints the missing tools, one a line; the argument is what the package manager calls libclang.
lotsize_missing() {
  lotsize_has cmake || echo cmake
  lotsize_has make || [ "${CMAKE_GENERATOR:-}" = Ninja ] || echo make
  lotsize_has_libclang || echo "$1"
}

lotsize_install() {
  local libclang=$1 packages
  shift
  packages=$(lotsize_missing "$libclang" | xargs)
  echo "setup: installing with '$* $packages'" >&2
  # shellcheck disable=SC2086 # one word per package
  "$@" $packages >&2
}

lotsize_as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else lotsize_has sudo && sudo "$@"; fi
}

lotsize_install_system_wide() {
  if lotsize_has brew; then
    lotsize_install llvm brew install
    return
  fi
  if lotsize_has apt-get; then
    lotsize_as_root apt-get update -qq >&2
    lotsize_install libclang-dev lotsize_as_root apt-get install -y -qq --no-install-recommends
  elif lotsize_has dnf; then
    lotsize_install clang-devel lotsize_as_root dnf install -y
  elif lotsize_has pacman; then
    lotsize_install clang lotsize_as_root pacman -S --needed --noconfirm
  else
    return 1
  fi
}

lotsize_use_local_tools() {
  [ -d "$lotsize_tools/clang/native" ] || return 0
  export PATH="$lotsize_tools/cmake/data/bin:$lotsize_tools/bin:$PATH"
  eval "$(LIBCLANG_PATH='' PYTHONPATH="$lotsize_tools" python3 "${lotsize_tools%/target/tools}/python/backend/highs_tools.py")"
}

lotsize_install_locally() {
  echo "setup: installing cmake, ninja and libclang with pip into $lotsize_tools" >&2
  python3 -m pip install --quiet --upgrade --target "$lotsize_tools" cmake ninja libclang >&2 && lotsize_use_local_tools
}

lotsize_setup() {
  local tool
  # Until this function returns, zsh splits words and keeps unmatched patterns as bash does.
  [ -z "${ZSH_VERSION:-}" ] || emulate -L sh
  for tool in cargo "${CXX:-c++}"; do
    lotsize_has "$tool" || { echo "setup: $tool is missing; install Rust and a C++ compiler first" >&2; return 1; }
  done
  lotsize_use_local_tools
  if [ -z "$(lotsize_missing libclang)" ]; then
    echo "setup: found cmake, make and libclang; installing nothing" >&2
    return 0
  fi
  if [ -n "${LOTSIZE_NO_ROOT:-}" ] || ! lotsize_install_system_wide; then
    lotsize_install_locally || true
  fi
  if [ -n "$(lotsize_missing libclang)" ]; then
    echo "setup: could not install $(lotsize_missing libclang | xargs); install by hand and run this again" >&2
    return 1
  fi
}

lotsize_setup

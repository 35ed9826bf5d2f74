"""Runs the `lotsize` command, which is a program of its own beside this file."""

import os
import signal
import subprocess
import sys
from pathlib import Path


def main() -> None:
    program = Path(__file__).parent / "bin" / ("lotsize.exe" if sys.platform == "win32" else "lotsize")
    if not program.exists():
        sys.exit(f"{program} is missing: build the package with pip or scripts/wheel.sh, and not with maturin alone")
    command = [str(program), *sys.argv[1:]]
    if sys.platform == "win32":
        # There a process cannot be replaced, and Ctrl-C reaches both.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(command))
    os.execv(program, command)


if __name__ == "__main__":
    main()

"""Shows the build of HiGHS the libclang and ninja that pip has fetched. As a program, it prints that for a shell."""

import importlib.util
import os
import shlex
import shutil
import subprocess
from pathlib import Path


def environment() -> dict[str, str]:
    """It leaves a libclang that the user has chosen alone."""
    variables = {}
    clang, compiler = importlib.util.find_spec("clang"), shutil.which(os.environ.get("CXX", "c++"))
    if clang and clang.origin and compiler and not os.environ.get("LIBCLANG_PATH"):
        variables["LIBCLANG_PATH"] = str(Path(clang.origin).parent / "native")
        # That libclang ships no stddef.h, so borrow the C++ compiler's.
        headers = subprocess.check_output([compiler, "-print-file-name=include"], text=True).strip()
        variables["BINDGEN_EXTRA_CLANG_ARGS"] = f"-isystem '{headers}'"
    if shutil.which("ninja") and not shutil.which("make"):
        variables["CMAKE_GENERATOR"] = "Ninja"
    return variables


if __name__ == "__main__":
    for name, value in environment().items():
        print(f"export {name}={shlex.quote(value)}")

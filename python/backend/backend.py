"""Builds the package with maturin, which makes the module. It cannot make the command too, so cargo does that first."""

import json
import os
import shutil
import subprocess
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import maturin
from highs_tools import environment

build_sdist = maturin.build_sdist
get_requires_for_build_editable = maturin.get_requires_for_build_editable
get_requires_for_build_sdist = maturin.get_requires_for_build_sdist
get_requires_for_build_wheel = maturin.get_requires_for_build_wheel
prepare_metadata_for_build_wheel = maturin.prepare_metadata_for_build_wheel

os.environ["MATURIN_NO_MISSING_BUILD_BACKEND_WARNING"] = "1"
os.environ.update(environment() | os.environ)


def build_wheel(folder: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: Any = None) -> str:
    build_command()
    return str(maturin.build_wheel(folder, config_settings, metadata_directory))


def build_editable(
    folder: str, config_settings: Mapping[str, Any] | None = None, metadata_directory: Any = None
) -> str:
    build_command()
    return str(maturin.build_editable(folder, config_settings, metadata_directory))


def build_command() -> None:
    """Puts the program where `lotsize.__main__` looks for it. Both builds share HiGHS."""
    if not shutil.which("cargo"):
        # maturin has had this fetched, to install Rust for one build.
        from puccinialin import setup_rust

        os.environ.update(setup_rust())
    build = "cargo rustc --release --package lotsize --bin lotsize --message-format json-render-diagnostics"
    messages = subprocess.check_output([*build.split(), "--", "-C", "strip=symbols"]).splitlines()
    program = next(filter(None, (json.loads(message).get("executable") for message in reversed(messages))))
    folder = Path("python/lotsize/bin")
    folder.mkdir(exist_ok=True)
    shutil.copy(program, folder)

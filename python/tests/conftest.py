import json
import os
import subprocess
import sysconfig
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
STARTERS = ROOT / "data/starters"
COMMAND = Path(sysconfig.get_path("scripts"), "lotsize")
os.environ["LOTSIZE_TODAY"] = "2027-01-01"


def run(*arguments, code=0):
    done = subprocess.run([COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8")
    assert done.returncode == code, done.stderr
    return done


def printed(*arguments):
    return json.loads(run(*arguments, "--format", "json").stdout)


@pytest.fixture
def paper():
    """The paper's example, whose optimum is 455."""
    return json.loads((ROOT / "data/example.json").read_text(encoding="utf-8"))

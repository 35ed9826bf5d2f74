"""The package as a guest in a Python process, and as a command."""

import ast
import csv
import doctest
import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import pytest
from conftest import COMMAND, ROOT, run

import lotsize

needs_signals = pytest.mark.skipif(os.name != "posix", reason="it sends SIGINT")
# No proof of this comes soon.
HARD = {"suppliers": 20, "items": 300, "periods": 52, "family": "catalogue-terms"}


@needs_signals
def test_another_thread_runs_and_can_interrupt(paper, tmp_path):
    instance = lotsize.generate(**HARD)
    # A shell starts a background job with the signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
    with pytest.raises(KeyboardInterrupt):
        lotsize.solve(instance, time_limit=300, output=tmp_path / "plan.csv")
    assert not (tmp_path / "plan.csv").exists()
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert lotsize.solve(paper, solver="lagrange").total_cost == 455


@needs_signals
def test_the_command_keeps_its_best_plan_after_ctrl_c():
    instance = run("generate", *(f"--{flag}={value}" for flag, value in HARD.items())).stdout
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen([COMMAND, "solve", "-", "--time-limit=300", "--format=json"], **pipes) as command:
        command.stdin.write(instance)
        command.stdin.close()
        next(line for line in command.stderr if ", cost " in line)
        command.send_signal(signal.SIGINT)
        assert re.search(r'"status": ?"feasible"', command.stdout.read())
    assert command.returncode == 0


def test_the_command_has_the_usual_exit_codes(tmp_path):
    assert run("--version").stdout == f"lotsize {lotsize.__version__}\n"
    assert "absent.csv" in run("solve", tmp_path / "absent.csv", code=2).stderr
    (tmp_path / "plan.csv").write_text("period,supplier,quantity\n1,Acme,1\n", encoding="utf-8")
    assert "fails" in run("check", ROOT / "data/example.json", tmp_path / "plan.csv", code=1).stdout


def test_a_study_starts_its_workers_whatever_the_folder_holds(tmp_path, monkeypatch):
    (tmp_path / "lotsize.py").write_text("raise SystemExit(3)", encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    run("bench", "--sizes", "2x6", "--seeds", 1, "--solvers", "dp,milp", "--out", "study")
    runs = csv.DictReader(Path("study/runs.csv").read_text(encoding="utf-8").splitlines())
    assert [(it["solver"], it["status"]) for it in runs] == [("dp", "optimal"), ("milp", "optimal")]


def test_it_works_without_pandas():
    program = f"""
import sys
sys.modules["pandas"] = None
import lotsize
print(lotsize.check({str(ROOT / "data/example.csv")!r}, [{{"period": 1, "supplier": "Acme", "quantity": 125}}]).optimum)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "455.0\n"


def test_the_stubs_are_installed_and_name_what_the_module_has():
    package = Path(lotsize.__file__).parent
    assert (package / "py.typed").exists() and ROOT / "python" not in package.parents
    stub = ast.parse((package / "_native.pyi").read_text(encoding="utf-8"))
    named = {it.name: it for it in stub.body if isinstance(it, ast.FunctionDef | ast.ClassDef)}
    assert {*named, "VERSION", "MAX_FRAME_CELLS"} == set(lotsize._native.__all__)
    assert {it.name for it in named["Answer"].body} == {it for it in dir(lotsize._native.Answer) if it[0] != "_"}


def test_the_program_of_the_last_release_works(tmp_path):
    release = ROOT / "tests/release/88e5ce8"
    folder = shutil.copytree(release / "files", tmp_path / "files")
    subprocess.run([sys.executable, release / "program.py"], cwd=folder, check=True)


def test_a_type_checker_checks_the_keywords(tmp_path):
    calls = ["time_limit=5, gap='1%'", "time_limt=5", "threads='many'", "bucket='year'", "demand=3"]
    program = "".join(f"lotsize.solve('a.csv', {call})\n" for call in calls)
    program += "import polars\nlotsize.check(polars.DataFrame(), lotsize.solve(polars.Series()).plan)\n"
    (tmp_path / "user.py").write_text("import lotsize\n" + program, encoding="utf-8")
    done = subprocess.run([sys.executable, "-m", "mypy", "user.py"], cwd=tmp_path, capture_output=True, text=True)
    assert re.findall(r"user.py:(\d+): error", done.stdout) == ["3", "4", "5", "6"], done.stdout


def test_the_docstrings_are_true():
    failed, tried = doctest.testmod(lotsize)
    assert failed == 0 < tried


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manuals_code_runs(page, tmp_path, monkeypatch):
    for starter in (ROOT / "data/starters").iterdir():
        (tmp_path / starter.name).write_bytes(starter.read_bytes())
    monkeypatch.chdir(tmp_path)
    names = {}
    for code in re.findall(r"```python\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL):
        exec(code, names)
    assert names["result"].status == "optimal"


# The study runs write_a_solver.py.
@pytest.mark.parametrize("name", ["solve_a_file", "replan_from_history", "build_an_instance", "run_a_study"])
def test_the_example_runs(name):
    done = subprocess.run([sys.executable, ROOT / f"examples/python/{name}.py"], capture_output=True)
    assert done.returncode == 0, done.stderr

import json
import subprocess
import sys

import pytest

from helpers import run, sales
from regionco2 import InputError, explain, open_run


def contents(folder):
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_run_replaces_its_own_files_and_no_others(write, folder):
    run(sales()).write("o", "csv,parquet")
    write("o/notes.txt", "mine")
    write("o/trace/mine.txt", "mine")
    run(sales(quantity=5)).write("o", "json")
    names = set(contents(folder / "o"))
    assert {"notes.txt", "trace/mine.txt", "summary.json"} <= names
    assert not {"emissions.csv", "emissions.parquet"} & names


def test_a_users_file_with_an_outputs_name_is_not_overwritten(write, folder):
    write("o/summary.json", "mine")
    with pytest.raises(InputError, match="no run wrote"):
        run(sales()).write("o", "json")
    assert contents(folder) == {"o/summary.json": b"mine"}


def test_a_run_killed_while_writing_leaves_the_earlier_folder_whole(folder):
    run(sales()).write("o", "csv,json")
    before = contents(folder / "o")
    dies_after_the_csv = (
        "import os, regionco2, regionco2.outputs.write as write\n"
        "write.write_json = lambda *_: os._exit(9)\n"
        "regionco2.run().write('o', 'csv,json')"
    )
    assert subprocess.run([sys.executable, "-c", dies_after_the_csv]).returncode == 9
    assert contents(folder / "o") == before


def test_a_file_that_cannot_be_moved_undoes_the_run(folder, monkeypatch):
    run(sales()).write("o", "csv,json")
    before, rename = contents(folder / "o"), type(folder).rename

    def locked(path, target):
        if path == folder / "o/summary.json":
            raise PermissionError(13, "Permission denied", str(path))
        return rename(path, target)

    monkeypatch.setattr(type(folder), "rename", locked)
    with pytest.raises(InputError, match="Close any program"):
        run(sales(quantity=5)).write("o", "csv,json")
    assert contents(folder / "o") == before


def test_results_in_a_data_folder_are_not_read_back(folder):
    sales().to_csv("sales.csv", index=False)
    run(folder).write("o", "csv")
    again = run(folder)
    assert again.emissions["quantity"].sum() == pytest.approx(1000)
    assert "file_skipped" not in set(again.checks["code"])


def stopped_while_swapping(signal_name):
    script = (
        "import os, pathlib, signal, regionco2\n"
        "rename = pathlib.Path.rename\n"
        "def stopping(path, target):\n"
        "    if path.name == 'emissions.csv' and path.parent.name == 'new':\n"
        f"        os.kill(os.getpid(), signal.{signal_name})\n"
        "    return rename(path, target)\n"
        "pathlib.Path.rename = stopping\n"
        "regionco2.run().write('o', 'csv,json')"
    )
    run(sales()).write("o", "csv,json")
    assert subprocess.run([sys.executable, "-c", script]).returncode < 0


def test_a_run_told_to_stop_while_it_swaps_files_leaves_the_new_folder(folder):
    stopped_while_swapping("SIGTERM")
    assert open_run("o").years == (1995,)
    assert (folder / "o/summary.json").exists()


def test_a_run_killed_while_it_swaps_files_is_recognised_and_can_be_run_again(folder):
    stopped_while_swapping("SIGKILL")
    with pytest.raises(InputError, match="was stopped"):
        explain("o")
    run(sales()).write("o", "json")
    assert open_run("o").years == (2023,)
    assert not (folder / "o/emissions.csv").exists()


@pytest.mark.parametrize("format_", ["xlsx", "gpkg"])
def test_a_disk_that_fills_is_named_without_a_traceback(folder, format_):
    resource = pytest.importorskip("resource")
    done = subprocess.run(
        [sys.executable, "-m", "regionco2", "run", "--formats", format_, "--out", "o"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000)),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, "error: Cannot write" in done.stderr, list(folder.iterdir())) == (2, True, [])


def test_json_is_utf8_on_any_terminal(folder, monkeypatch):
    run(sales()).write("o", "json")
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    printed = subprocess.run([sys.executable, "-m", "regionco2", "explain", "o", "--json"], capture_output=True).stdout
    assert json.loads(printed.decode())["region"] == "São Paulo"

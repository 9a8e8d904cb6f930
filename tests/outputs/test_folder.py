import subprocess
import sys

import pytest

from helpers import run, sales
from regionco2 import InputError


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

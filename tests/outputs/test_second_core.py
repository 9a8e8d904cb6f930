"""The command line shares its writing between two processes."""

import sys

from helpers import ROOT
from installing import call

FAULTY = """
from regionco2.second_core import may_fork, meanwhile
may_fork.set(True)
with meanwhile(lambda: open("no/such/folder", "w")):
    pass
"""


def test_the_program_writes_the_same_files_as_the_api(folder, command):
    options = ["run", ROOT / "docs/tutorial/basin.toml", "--by", "sub_basin", "--formats", "json,html,xlsx", "--out"]
    call(sys.executable, "-m", "regionco2", *options, "two", cwd=folder)
    assert command(*options, "one").code == 0
    one, two = (
        {path.relative_to(folder / top): path for path in (folder / top).rglob("*.*")} for top in ("one", "two")
    )
    assert one.keys() == two.keys()
    assert all(one[name].read_bytes() == two[name].read_bytes() for name in one if name.suffix == ".json")


def test_a_fault_in_the_other_process_is_raised(folder):
    assert "FileNotFoundError" in call(sys.executable, "-c", FAULTY, cwd=folder, check=False).stderr

import contextlib
import threading

import pytest

import regionco2
from helpers import run, sales
from regionco2 import InputError
from regionco2.messages.progress import reporting_to


@pytest.mark.parametrize("line", ["reconcile out --balance b", "balance b", "reference b", "explain out", "cane"])
def test_slow_commands_work_under_the_progress_line(command, monkeypatch, line):
    events = []

    @contextlib.contextmanager
    def showing():
        events.append("shown")
        try:
            yield
        finally:
            events.append("cleared")

    def work(*arguments, **options):
        events.append("work")
        raise InputError("stop")

    for module in ("regional", "national"):
        monkeypatch.setattr(f"regionco2.cli.{module}.showing_progress", showing)
    monkeypatch.setattr(regionco2, line.split()[0], work)
    command(*line.split())
    assert events == ["shown", "work", "cleared"]


def test_a_listener_hears_only_its_own_run():
    heard = []
    with reporting_to(heard.append):
        other = threading.Thread(target=run, args=[sales()])
        other.start()
        other.join()
        assert heard == []
        run(sales())
    assert "Computing emissions" in heard

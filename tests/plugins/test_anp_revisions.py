"""Rows of ANP's municipal files that share a year, product and place."""

import pytest

from helpers import CAMPINAS, LIMEIRA, anp, found, run, summed
from regionco2.messages.errors import InputError


def download(*campinas):
    rows = [f"2023;SP;ASFALTO;3509502;CAMPINAS;{sales}" for sales in campinas]
    return anp(*rows, "2023;SP;ASFALTO;3526902;LIMEIRA;700")


def test_a_revision_under_a_repeated_header_stands(write):
    inventory = run(write("twice.csv", download(100_000) + download(100_100)))
    assert summed(inventory, "ibge_code") == {CAMPINAS: 100_100, LIMEIRA: 700}
    (note,) = found(inventory, "overlap_revision").itertuples()
    assert (note.severity, note.row, note.quantity) == ("note", 5, 100)


def test_the_last_of_three_downloads_stands(write):
    inventory = run(write("thrice.csv", download(1000) + download(1005) + download(1000)))
    assert summed(inventory, "ibge_code") == {CAMPINAS: 1000, LIMEIRA: 700}


def test_downloads_are_compared_by_their_sums(write):
    inventory = run(write("twice.csv", download(600, 400, 400) + download(1001)))
    assert summed(inventory, "ibge_code") == {CAMPINAS: 1001, LIMEIRA: 700}


def test_downloads_that_disagree_are_refused(write):
    with pytest.raises(InputError, match=r"twice.csv, rows 2 and 5: .*CAMPINAS.*over 1%"):
        run(write("twice.csv", download(100_000) + download(102_000)))


def test_rows_under_one_header_add_up_with_a_warning(write):
    inventory = run(write("once.csv", download(1000, 1001)))
    assert summed(inventory, "ibge_code") == {CAMPINAS: 2001, LIMEIRA: 700}
    (warning,) = found(inventory, "repeated_row").itertuples()
    assert (warning.severity, warning.row) == ("warning", 3)
    assert "CAMPINAS" in warning.message


def test_many_added_rows_give_one_warning_for_their_state_and_year(write):
    (warning,) = found(run(write("once.csv", download(1000, 1001, 1002))), "repeated_row").itertuples()
    assert (warning.quantity, "1 more row(s)" in warning.message) == (2003, True)

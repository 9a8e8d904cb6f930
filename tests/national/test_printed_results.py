import pytest

import validation
from comparisons import REPORTS


@pytest.mark.parametrize("report", REPORTS)
def test_every_printed_result_is_reproduced_or_corrected(report):
    for comparison in REPORTS[report]():
        table = comparison.table()
        assert len(table), comparison.title
        assert table[~(table["gap"] <= comparison.tolerance)].to_dict("index") == {}, comparison.title


def test_the_page_is_current():
    assert validation.PAGE.read_text(encoding="utf-8") == validation.page(), "run `make validation`"

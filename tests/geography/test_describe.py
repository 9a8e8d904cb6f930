import pandas as pd

from regionco2.geography.registry import describe_all
from regionco2.messages.message import Message


def test_a_row_with_no_municipality_is_described_by_a_message():
    names = describe_all(pd.Series([3509502, 0, None], index=[7, 8, 9], dtype="Int64"))
    assert names.to_dict() == {7: "Campinas, SP", 8: "no municipality", 9: "no municipality"}
    assert isinstance(names[8], Message)

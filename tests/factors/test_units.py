import pytest

from helpers import run, sales
from regionco2 import InputError


@pytest.mark.parametrize("unit", ["Mm3", "ML", "megalitros", "milhões de m3"])
def test_no_smaller_unit_is_suggested_for_a_multiple(unit):
    with pytest.raises(InputError, match=r"unknown unit.*Use l, m3, Nm3, 1000 m3.*convert the quantity") as refusal:
        run(sales(unit=unit))
    assert "Did you mean" not in str(refusal.value)

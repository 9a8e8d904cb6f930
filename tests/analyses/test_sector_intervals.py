import math
from functools import partial

import pandas as pd
import pytest

from helpers import GASOLINE_T_PER_L, only_year, run, sales, state_population

read_excel = partial(pd.read_excel, engine="openpyxl")
BORA = 3507209
STATE_TOTAL = {"ibge_code": "", "uf": "SP"}


def test_a_sector_never_falls_below_its_reported_part():
    table = sales(STATE_TOTAL | {"quantity": 1e10}, {"fuel": "motor_gasoline", "ibge_code": BORA})
    figures = only_year(run(table, state_population("SP"), region=BORA))
    # IPCC (2006), Vol. 2, Tables 1.2 and 1.4, and 5% on sales. The diesel may be nothing at all.
    gasoline_low = 1000 * GASOLINE_T_PER_L * (1 - math.hypot(67_500 / 69_300 - 1, 42.5 / 44.3 - 1, 0.05))
    assert figures["interval_95_by_sector_t"]["transport_road"][0] == pytest.approx(gasoline_low)

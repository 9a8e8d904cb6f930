"""Accounts down and fuels across, as all of BEN's sheets have them."""

import numpy as np
import pandas as pd

from regionco2.plugin import InputError, Message, Sheet, at_row, find_account, parse_numbers


def account_cells(sheet: Sheet, header_row: int, label_column: int, fuels: dict[int, str]) -> pd.DataFrame:
    """Return ``account``, ``fuel`` and ``value`` for each non-zero cell, down to the adjustments."""
    rows, width = {}, max(fuels) + 1
    for number, cells in enumerate(sheet.rows[header_row:], start=header_row + 1):
        label = cells[label_column].strip() if len(cells) > label_column else ""
        if any(character.isalpha() for character in label.removesuffix("e0")):
            if not find_account(label):
                reason = Message('unknown account "{account}". Give the sheet as EPE publishes it.', account=label)
                raise InputError(at_row(sheet.source, number, reason))
            rows[number] = find_account(label), [*cells, *[""] * width]
            if find_account(label) == "adjustments":
                break
    text = [cells[at].strip() for _, cells in rows.values() for at in fuels]
    table = pd.DataFrame(
        {
            "source": sheet.source,
            "row": np.repeat(list(rows), len(fuels)),
            "account": np.repeat([account for account, _ in rows.values()], len(fuels)),
            "fuel": list(fuels.values()) * len(rows),
            "column": list(fuels) * len(rows),
            "value": parse_numbers(["0" if cell in ("", "-") else cell for cell in text], ",", sheet.decimal),
        }
    )
    if (faulty := table["value"].isna()).any():
        reason = Message('"{text}" is not a number.', text=text[faulty.idxmax()])
        raise InputError(at_row(sheet.source, table["row"][faulty.idxmax()], reason))
    # Every subtotal of BEN's has its parts beside it.
    return table[
        (table["value"] != 0) & ~table["account"].isin(["gross_supply", "transformation", "industry", "transport"])
    ]

import copy
import json
import pickle

import numpy as np
import pandas as pd

from regionco2 import InputError
from regionco2.frames import categorical, from_records, recode, set_where, stack
from regionco2.messages.errors import listing
from regionco2.messages.findings import combine, finding, findings_for
from regionco2.messages.message import Message, at_row
from regionco2.messages.phrasebook import phrasebook, with_messages
from regionco2.outputs.text.language import Language, choose_language

PT = Language("pt")
SOLD = at_row("a {b}.csv", 1200, Message("{litres:,.1f} l: {fuel:fuel}", litres=np.float64(1234.5), fuel="lpg"))
SOLD_IN_PORTUGUESE = "a {b}.csv, linha 1200: 1.234,5 l: GLP"


def test_a_message_is_its_english_with_ids_and_is_said_with_names():
    assert SOLD == str(InputError(SOLD)) == "a {b}.csv, row 1200: 1,234.5 l: lpg"
    assert PT.say(InputError(SOLD).message) == SOLD_IN_PORTUGUESE
    assert PT.say("> " + SOLD + ".") == f"> {SOLD_IN_PORTUGUESE}."
    assert PT.say(listing(["lpg", "lpg", "lpg"], 2, kind="fuel")) == "GLP, GLP e mais 1"


def test_plain_text_is_never_translated():
    assert PT("All sectors") != "All sectors"
    assert PT.say(at_row("All sectors", 2, "All sectors")) == "All sectors, linha 2: All sectors"


def test_a_message_survives_copies_and_tables():
    rows = from_records([{"text": SOLD, "litres": 2.0}])
    column = pd.Series(categorical(rows["text"]))
    kept = [
        copy.deepcopy(SOLD),
        pickle.loads(pickle.dumps(SOLD)),
        rows["text"][0],
        recode(column, lambda text: text)[0],
        set_where(recode(rows["litres"], str), [True], rows["text"])[0],
        stack([column.to_frame("text"), rows])["text"][1],
        *combine([finding("note", "a", SOLD), findings_for(rows, "note", "a", SOLD)])["message"],
        combine([findings_for(rows, "note", "a", Message("{text}").each(rows))])["message"][0],
    ]
    assert [PT.say(text) for text in kept] == [SOLD_IN_PORTUGUESE] * 9


def test_a_phrasebook_brings_messages_back_from_a_file(tmp_path):
    table = from_records([{"text": SOLD}, {"text": "mine"}]).assign(same=lambda rows: categorical(rows["text"]))
    table.to_parquet(tmp_path / "a.parquet")
    back = with_messages(pd.read_parquet(tmp_path / "a.parquet"), json.loads(json.dumps(phrasebook([table]))))
    assert [PT.say(text) for name in back for text in back[name]] == [SOLD_IN_PORTUGUESE, "mine"] * 2


def test_the_language_comes_from_the_option_then_the_variable_then_the_locale(monkeypatch):
    monkeypatch.setenv("LC_ALL", "pt_BR.UTF-8")
    assert choose_language().code == "pt"
    monkeypatch.setenv("REGIONCO2_LANG", "en")
    assert (choose_language().code, choose_language("pt-BR").code) == ("en", "pt")

"""The process of one job: ``worker LANG fetch``, ``LANG run PROJECT OUT`` or ``LANG write OUT FORMAT``.

It prints its progress as lines of JSON.
"""

import json
import signal
import sys
from contextlib import redirect_stdout
from typing import Any

import regionco2
from regionco2.inputs.fetching import fetch_sources, nothing_came
from regionco2.messages.progress import reporting_to
from regionco2.outputs.text.language import Language


def _tell(**news: Any) -> None:
    print(json.dumps(news), file=sys.__stdout__, flush=True)


def main(code: str, task: str, *arguments: str) -> None:
    # Leaving by an exception lets a half-written folder be cleared away.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(1))
    language = Language(code, gives_hints=False)
    try:
        with redirect_stdout(sys.stderr), reporting_to(lambda stage: _tell(stage=language.say(stage))):
            if task == "run":
                regionco2.run(arguments[0]).write(arguments[1], lang=code)
            elif task == "write":
                regionco2.open_run(arguments[0]).write(arguments[0], arguments[1], code)
            else:
                fetched = fetch_sources()
                if not any(outcome.file for outcome in fetched):
                    raise nothing_came(fetched)
                _tell(warnings=[language.say(outcome.problem) for outcome in fetched if outcome.problem])
    except regionco2.InputError as error:
        _tell(error=language.say(error.message))
        sys.exit(2)


if __name__ == "__main__":
    main(*sys.argv[1:])

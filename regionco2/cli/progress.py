"""Show progress on a terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from regionco2.cli.language import chosen_language
from regionco2.messages.progress import reporting_to


@contextmanager
def showing_progress() -> Iterator[None]:
    """Keep the current stage on one line of stderr, if that is a terminal."""
    if not sys.stderr.isatty():
        yield
        return
    from rich.console import Console
    from rich.text import Text

    say = chosen_language().say
    with Console(stderr=True).status("") as status, reporting_to(lambda text: status.update(Text(say(text)))):
        yield

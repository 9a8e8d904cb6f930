"""Tables that users type: activity, and municipal weights."""

from regionco2.plugin import Adapter, Message, hookimpl
from regionco2_table import activity, weights


@hookimpl
def regionco2_adapters() -> list[Adapter]:
    return [
        Adapter(
            "activity",
            Message("Your own table of year, place, fuel, quantity and unit"),
            activity.recognise,
            activity.read,
            generic=True,
        ),
        Adapter(
            "weights",
            Message("Your own table of population or another weight by municipality"),
            weights.recognise,
            weights.read,
            generic=True,
        ),
    ]

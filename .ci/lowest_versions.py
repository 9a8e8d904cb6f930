"""Print the oldest version of each dependency that pyproject.toml allows, as pip constraints."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parent.parent / "pyproject.toml").read_text(encoding="utf-8"))["project"]
required = [*project["dependencies"], *project["optional-dependencies"]["app"]]
print(*(requirement.replace(">=", "==") for requirement in required), sep="\n")

"""Run each pair in turn, and print medians, ratios and peak memory. Usage: run.py PEER_PYTHON [RUNS]

The real diesel file and the PCJ polygon are read from ../shared/samples or REGIONCO2_SAMPLES, if they are there.
"""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median

import geopandas
import numpy as np
import shapely
from tabulate import tabulate

from against_peer import Calculation, Gridding
from inputs import FOUR_PRODUCTS, NINE_PRODUCTS, write_sales
from regionco2.bundled import data_path

HERE = Path(__file__).resolve().parent
SAMPLES = Path(os.environ.get("REGIONCO2_SAMPLES", HERE.parents[2] / "shared/samples"))
DIESEL, BASIN = SAMPLES / "anp/mun_diesel_2020-2024_resaved.csv", SAMPLES / "geo/pcj_basins.gpkg"
PROGRAM = Path(sys.executable).with_name("regionco2")
# A child starts with its parent's peak memory, so a small process in between does the measuring.
LAUNCHER = (
    "import resource, subprocess, sys, time; started = time.perf_counter();"
    "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL);"
    "print(time.perf_counter() - started, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
)


def process(*command, cold=True):
    """Return a job that runs a whole process, and gives its seconds and peak MB."""

    def job():
        shutil.rmtree("out", ignore_errors=True)
        if cold:
            shutil.rmtree(os.environ["REGIONCO2_CACHE"], ignore_errors=True)
        seconds, peak = subprocess.check_output([sys.executable, "-S", "-c", LAUNCHER, *map(str, command)]).split()
        return float(seconds), int(peak) / (1e6 if sys.platform == "darwin" else 1e3)

    return job


def in_turn(work, ours, other, runs):
    """The first round warms the disk cache, and is not counted."""
    rounds = [(ours(), other()) for _ in range(runs + 1)][1:]
    (seconds, peak), (base, base_peak) = ([median(own[side][at] for own in rounds) for at in (0, 1)] for side in (0, 1))
    row = [
        work,
        f"{seconds:.2f} s",
        f"{base:.2f} s",
        f"{seconds / base:.2f}×",
        f"{peak:,.0f} / {base_peak:,.0f} MB",
    ]
    print(row, file=sys.stderr)
    return row


def beside_peer(work, ours, peer_command, runs):
    rounds = [(ours(), json.loads(subprocess.check_output(peer_command))) for _ in range(runs)]
    for (_, totals), peer in rounds:
        if differing := [
            name for name, own in totals.items() if not math.isclose(own, peer["totals"][name], rel_tol=1e-6)
        ]:
            sys.exit(f"{work}: the peer's totals differ in {differing}: {totals} against {peer['totals']}")
    seconds = median(own[0] for own, _ in rounds)
    base, pivot = (median(peer[name] for _, peer in rounds) for name in ("seconds", "pivot_seconds"))
    row = [work, f"{seconds:.3f} s", f"{base:.3f} s (+{pivot:.2f} pivot)", f"{base / seconds:.1f}× faster", ""]
    print(row, file=sys.stderr)
    return row


def whole_processes(nine, runs):
    four, tenfold = write_sales(Path("four"), FOUR_PRODUCTS), write_sales(Path("tenfold"), NINE_PRODUCTS, copies=10)
    floor = process(
        sys.executable,
        HERE / "floor.py",
        four,
        data_path("regionco2.factors", "ben_sector_shares.csv"),
        "floor.parquet",
    )
    pandas = process(sys.executable, "-c", "import pandas", cold=False)

    def brazil(data, *options):
        return process(PROGRAM, "run", "brazil", "--year", "1990-2024", "--data", data, *options)

    def second_run(region, *options):
        return process(PROGRAM, "run", region, "--data", nine, *options, cold=False)

    squares = [shapely.box(x, y, x + 0.3, y + 0.3) for x in np.arange(10) * 0.3 - 49.5 for y in np.arange(5) * 0.3 - 23]
    geopandas.GeoDataFrame({"part": range(50)}, geometry=squares, crs=4674).to_file("parts.gpkg")
    parquet, tables = ("--formats", "parquet"), ("--year", 2023, "--formats", "csv,json")
    pairs = {
        "Brazil, 35 years, nine products, to Parquet; the floor": (brazil(nine, *parquet), floor),
        "The same, default formats; the floor": (brazil(nine), floor),
        "To Parquet, with `--coverage full`; the floor": (brazil(nine, *parquet, "--coverage", "full"), floor),
        "Ten times the rows, to Parquet; the floor": (brazil(tenfold, *parquet), floor),
        "One town, second run; `import pandas`": (second_run("Campinas, SP", *tables), pandas),
        "The PCJ's towns, five years, default formats, second run; `import pandas`": (
            second_run("pcj", "--year", "2020-2024"),
            pandas,
        ),
        "`--by` with 50 polygons, CSV and JSON; the whole region": (
            second_run("parts.gpkg", "--by", "part", *tables),
            second_run("parts.gpkg", *tables),
        ),
        "`--help`; `import pandas`": (process(PROGRAM, "--help"), pandas),
    }
    return [in_turn(work, *pair, runs) for work, pair in pairs.items()]


def calculations(nine, peer_python, runs):
    def peer(job, folder):
        return [peer_python, HERE / "peer.py", job, folder]

    seeded = Calculation(nine, "1990-2024", Path("seeded"))
    rows = [beside_peer("Calculation, seeded set; emiproc", seeded.calculate, peer("calculate", "seeded"), runs)]
    if not (DIESEL.exists() and BASIN.exists()):
        print("The samples are absent, so the real diesel file and the clipping are not measured.", file=sys.stderr)
        return rows
    real = Calculation(DIESEL, "2020-2024", Path("real"), BASIN)
    rows.append(beside_peer("Calculation, real diesel; emiproc", real.calculate, peer("calculate", "real"), runs))
    return [
        *rows,
        beside_peer(
            "Brazil on a 10 km grid; emiproc's remap",
            Gridding(DIESEL, 2023, Path("grid")).remap,
            peer("remap", "grid"),
            runs,
        ),
        beside_peer("Clipping to the PCJ; emiproc's crop", real.crop, peer("crop", "real"), runs),
    ]


def main(peer_python, runs):
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        # An installed program has its bytecode, as pandas does.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["REGIONCO2_CACHE"] = str(Path(folder, "cache"))
        nine = write_sales(Path("nine"), NINE_PRODUCTS)
        rows = [*whole_processes(nine, runs), *calculations(nine, peer_python, runs)]
        os.chdir(HERE)
    print(tabulate(rows, ["Work; compared with", "regionco2", "The other", "Ratio", "Peak memory"], "github"))


if __name__ == "__main__":
    main(Path(sys.argv[1]).absolute(), int(sys.argv[2]) if sys.argv[2:] else 3)

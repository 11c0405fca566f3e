"""Problems of a city's size, from coordinates: how time and memory grow with the stops, and how good large tours are.

python -m tests.benchmarks.cities [--only growth tours]
"""

from time import process_time

import numpy as np
import pandas as pd

from tests.benchmarks.harness import BENCHMARKS, gap, main, markdown, peak_megabytes, verdict
from tests.search.cities import PACKAGES, city
from vlsupport import refuse, tsp

SIZES, ITERATIONS_A_STOP = (3000, 10_000, 30_000), 10
MOST_GROWTH = 1.25  # the exponent of time and of memory, as stops to that power
TOURS, TOUR_SECONDS, MEGABYTES = ("uniform2500", "Leuven2", "Ghent2", "uniform13500"), 30, 1024


def runs():
    for name in PACKAGES:
        yield from ({"set": "growth", "instance": name, "stops": stops, "fresh": True} for stops in SIZES)
    yield from ({"set": "tours", "instance": instance, "fresh": True} for instance in TOURS)


def tour(instance):
    """Stops at random, or those of a Belgian routing instance, with legs rounded as in TSPLIB."""
    if instance.startswith("uniform"):
        xy = np.random.default_rng(0).integers(0, 10**6, (int(instance.removeprefix("uniform")), 2))
    else:
        xy = refuse.read(BENCHMARKS / "cvrp_belgium" / f"{instance}.vrp").places.xy
    return tsp.read(pd.DataFrame(xy, columns=["x", "y"]).assign(id=range(len(xy))), rounding="nearest")


def measure(set, instance, stops=None):
    """The seconds of a growth run cover reading, solving, checking and listing."""
    name = instance if set == "growth" else "tsp"
    PACKAGES[name].solve(city(name, 2001), iterations=100)  # compiles
    start = process_time()
    if set == "growth":
        result = PACKAGES[name].solve(city(name, stops), iterations=ITERATIONS_A_STOP * stops)
        result.to_frame()
    else:
        result = tsp.solve(tour(instance), seconds=TOUR_SECONDS)
    spent = {"seconds": process_time() - start, "megabytes": peak_megabytes()}
    return {"cost": result.cost, "bound": result.bound, "places": len(result.problem.places), **spent}


def report(results):
    parts = []
    if len(growth := results[results["set"] == "growth"]):
        table = growth[["instance", "stops", "seconds", "megabytes", "cost"]].round(1)
        parts += [f"{ITERATIONS_A_STOP} iterations a stop:", markdown(table)]
        for name, rows in growth.groupby("instance", sort=False):
            if len(rows) > 1:
                time, memory = np.polyfit(np.log(rows["stops"]), np.log(rows[["seconds", "megabytes"]]), 1)[0]
                met = verdict(max(time, memory) <= MOST_GROWTH and rows["cost"].notna().all())
                parts.append(f"{name}: time grows as stops^{time:.2f}, and peak memory as stops^{memory:.2f} ({met}).")
    if len(tours := results[results["set"] == "tours"]):
        above = [gap(cost, float(bound)) for cost, bound in zip(tours["cost"], tours["bound"], strict=True)]
        table = tours[["instance", "places", "megabytes"]].round().assign(cost=tours["cost"].map("{:.0f}".format))
        parts += [f"Tours, {TOUR_SECONDS} s:", markdown(table.assign(**{"% above the bound": np.round(above, 2)}))]
        parts.append(f"Within {MEGABYTES} MB: {verdict(tours['megabytes'].max() <= MEGABYTES)}.")
    return "\n\n".join(parts)


if __name__ == "__main__":
    main("cities", list(runs()), measure, report)

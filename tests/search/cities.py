"""Seeded problems of any size, with coordinates only. The stops lie equally close, however many they are."""

import numpy as np
import pandas as pd

from vlsupport import packaging, refuse, rounds, tsp

PACKAGES = {"refuse": refuse, "packaging": packaging, "rounds": rounds, "tsp": tsp}


def city(name, stops, **settings):
    """Trips with a shift; windows, prizes and two sizes of van; two days with tips and a break; or a tour."""
    rng, side = np.random.default_rng(0), 10 * stops**0.5
    x, y = rng.uniform(0, side, (2, stops + 1))
    x[0] = y[0] = side / 2
    table = pd.DataFrame({"id": np.arange(stops + 1), "x": x, "y": y, "kind": ["depot"] + ["stop"] * stops})
    is_stop, speed = table["kind"] == "stop", side / 60  # an hour from one side to the other
    load = rng.integers(1, 10, stops + 1) * is_stop
    if name == "tsp":
        return tsp.read(table, **settings)
    if name == "refuse":
        return refuse.read(table.assign(demand=load, service=3), capacity=100, speed=speed, shift=480, **settings)
    if name == "packaging":
        optional, opens = is_stop & (rng.random(stops + 1) < 0.3), rng.uniform(0, 300, stops + 1) * is_stop
        table["kind"] = np.select([optional, is_stop], ["optional", "required"], "depot")
        table = table.assign(pickup=load, prize=optional * rng.uniform(0, 40, stops + 1), service=3 * is_stop)
        table = table.assign(earliest=opens, latest=np.where(is_stop, opens + 120, 540))
        vans = pd.DataFrame({"id": ["small", "large"], "capacity": [80, 120], "count": 1 + stops // 20})
        return packaging.read({"stops": table, "vehicles": vans}, speed=speed, **settings)
    table = table.assign(demand=load, service=3 * is_stop, latest=480, visits=rng.integers(1, 3, stops + 1))
    tips = pd.DataFrame({"id": ["east", "west"], "x": [0.8 * side, 0.2 * side], "y": side / 2, "kind": "tip"})
    tables = {"stops": pd.concat([table, tips.assign(service=10)]), "vehicles": pd.DataFrame({"capacity": [150]})}
    lunch = {"break_length": 30, "break_earliest": 200, "break_latest": 260}
    return rounds.read(tables, speed=speed, days=2, **lunch, **settings)

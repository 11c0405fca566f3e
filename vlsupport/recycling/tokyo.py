"""A stand-in for the paper's case study. The geography is real; depots, capacities and costs are assumed."""

from typing import Any

import numpy as np

from vlsupport.datasets import printed

UNITS_A_HEAD = 10_462_000 / 127_700_000  # appliances collected in Japan in fiscal 2003, over its population
FIXED_COST = 30_000_000.0  # yen a year for one depot
CAPACITY = 200_000.0  # appliances a year through one depot
RATES = {"primary_rate": 40.0, "secondary_rate": 10.0}  # yen for one appliance and kilometre
EXISTING = (
    *("Adachi-ku", "Edogawa-ku", "Koto-ku", "Ota-ku", "Setagaya-ku"),
    *("Nerima-ku", "Itabashi-ku", "Fuchu-shi", "Tachikawa-shi", "Hachioji-shi"),
)


def tables(fixed_cost: float = FIXED_COST, capacity: float = CAPACITY, draw: int = 0) -> dict[str, Any]:
    """The input tables. The first ten depots are the existing ones, and `draw` seeds the choice of the other ten."""
    towns = printed("recycling", "municipalities").set_index("name_en").rename_axis("id")
    sources = towns[["lat", "lon"]].assign(supply=(UNITS_A_HEAD * towns["population"]).round())
    drawn = np.random.default_rng(draw).permutation(towns.index.drop(list(EXISTING)))[:10]
    depots = towns.loc[[*EXISTING, *drawn], ["lat", "lon"]].assign(capacity=capacity, fixed_cost=fixed_cost)
    depots = depots.rename(index=lambda town: f"{town.split('-')[0]} depot")
    plants = printed("recycling", "plants")
    return {"sources": sources.reset_index(), "depots": depots.reset_index(), "plants": plants, "settings": dict(RATES)}

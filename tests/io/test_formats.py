import importlib
import math

import numpy as np
import pandas as pd
import pytest
import vrplib
from hypothesis import given, settings
from hypothesis import strategies as st

from vlsupport import InputError, facilities, packaging, parking, pmedian, recycling, refuse, tsp

SQUARE = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
CVRP = """TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 9
VEHICLES : 2
DISTANCE : 50
SERVICE_TIME : 2
NODE_COORD_SECTION
1 2.5 0
3 0 0
2 0 4
DEMAND_SECTION
1 4
2 5
3 0
DEPOT_SECTION
3
-1
EOF
"""
SOLOMON = "S1\n\nVEHICLE\nNUMBER CAPACITY\n2 9\n\nCUSTOMER\nCUST NO. XCOORD.\n0 0 0 0 0 99 0\n1 1 2 4 5 20 3\n"
GRAPH = "3 3 1\n1 2 1\n2 3 4\n2 1 7\n"
WAREHOUSE = "2 2\n10 100\n20 200\n2\n4 6\n5\n15 20\n"
HOLMBERG = "2 2\n10 100\n20 200\n2 5\n4 15\n6 20\n\0\0 junk"
TWO_STAGES = "1 2 2\n3\n4\n50 500\n8 9\n10 100\n20 200\n1 2\n3 4\n"


@pytest.fixture
def file(tmp_path):
    def write(text):
        (tmp_path / "instance").write_text(text)
        return tmp_path / "instance"

    return write


@pytest.mark.parametrize(
    ("layouts", "stream"),
    [
        ("FULL_MATRIX", "99 1 2 3 1 99 4\n5 2 4 99 6 3 5 6 99"),
        ("UPPER_ROW LOWER_COL", "1 2\n3 4 5 6"),
        ("LOWER_ROW UPPER_COL", "1 2\n4 3 5 6"),
        ("UPPER_DIAG_ROW LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_matrix_layouts(layouts, stream, file):
    for layout in layouts.split():
        text = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\nEDGE_WEIGHT_SECTION\n{stream}"
        assert tsp.read(file(text)).distance.tolist() == SQUARE
        with pytest.raises(InputError, match="numbers, but DIMENSION 4 needs"):
            tsp.read(file(text + " 7"))


@pytest.mark.parametrize(
    ("kind", "point", "distance"),
    [
        *[("EUC_2D", "1.5 2", 3), ("EXACT_2D", "1.5 2", 2.5), ("CEIL_2D", "1 1", 2), ("ATT", "30 40", 16)],
        *[("MAN_2D", "3 4", 7), ("MAX_2D", "3 4", 4), ("EUC_3D", "2 3 6", 7), ("GEO", "0.30 0", 56)],
    ],
)
def test_weight_types(kind, point, distance, file):
    origin = "0 0 0" if "3D" in kind else "0 0"
    path = file(f"TYPE: TSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 {origin}\n2 {point}\n")
    assert tsp.read(path).distance.tolist() == [[0, distance], [distance, 0]]
    ring_star = parking.read(path)
    assert ring_star.depot_serves and ring_star.walk.tolist() == pmedian.read(path, p=1).distance.tolist()


def test_vrplib(file):
    problem = refuse.read(file(CVRP))
    assert (problem.places.ids, problem.shift, problem.max_trips) == (("3", "1", "2"), 50, 2)
    assert (problem.demand.tolist(), problem.service.tolist()) == ([0, 4, 5], [0, 2, 2])
    assert (problem.travel[0, 1], refuse.read(file(CVRP), rounding="none").travel[0, 1]) == (3, 2.5)
    problem = packaging.read(file(CVRP))
    assert (problem.delivery.tolist(), problem.latest[0], problem.count.tolist()) == ([0, 4, 5], 50, [2])


def test_solomon(file):
    problem = packaging.read(file(SOLOMON))
    assert (problem.places.ids, problem.distance[0, 1], problem.capacity[0]) == (("0", "1"), 2.2, 9)
    assert [column[1] for column in (problem.delivery, problem.earliest, problem.latest, problem.service)] == [
        4,
        5,
        20,
        3,
    ]


def test_location_formats(file):
    assert pmedian.read(file(GRAPH)).distance[0].tolist() == [0, 7, 11]
    assert facilities.read(file(WAREHOUSE.replace("10 100", "capacity 100")), capacity=8).capacity[0, 0] == 8
    assert pmedian.read(file("1\n2\n3\n4\n5\n6\n"), p=1).distance.tolist() == SQUARE
    for text in (WAREHOUSE, HOLMBERG):
        problem = facilities.read(file(text))
        assert (problem.demand.tolist(), problem.distance.tolist()) == ([2, 5], [[2, 3], [3, 4]])
    assert (
        recycling.check(
            recycling.read(file(WAREHOUSE)),
            {"open": ["D1", "P1"], "flows": [["S1", "D1", 2], ["S2", "D1", 5], ["D1", "P1", 7]]},
        )
        == 119
    )
    problem = recycling.read(file(TWO_STAGES))
    assert (problem.primary.tolist(), problem.secondary.tolist()) == ([[1, 3], [2, 4]], [[8], [9]])


@pytest.mark.parametrize(
    ("package", "text", "message"),
    [
        (refuse, CVRP.replace("EOF", "TIME_WINDOW_SECTION\n1 0 9"), "TIME_WINDOW_SECTION, which refuse does not model"),
        (packaging, CVRP.replace("EOF", "BACKHAUL_SECTION\n1"), "BACKHAUL_SECTION, which packaging does not model"),
        (packaging, CVRP.replace("CVRP", "OVRP"), "the TYPE OVRP"),
        (refuse, CVRP.replace("3\n-1", "3\n1\n-1"), "names 2 depots"),
        (refuse, CVRP.replace(": 3", ": 2000000000"), "DIMENSION 2000000000, has .* but the limit is"),
        (refuse, CVRP.replace(": 3", ": 9000"), "has 9 numbers, but DIMENSION 9000 needs 27000"),
        (refuse, CVRP.replace("2 5", "2 five"), "line 14: 'five' is not a number"),
        (refuse, CVRP.replace("2 5", "1 5"), "no line for node 2"),
        (tsp, CVRP, "can be read by refuse or packaging, but not by tsp"),
        (tsp, "TYPE: TSP\nDIMENSION: 2\nFIXED_EDGES_SECTION\n1 2\n-1", "FIXED_EDGES_SECTION, which tsp does not model"),
        (recycling, HOLMBERG, "single-source"),
        (facilities, WAREHOUSE.replace("10 100", "capacity 100"), "the setting capacity is blank"),
        (facilities, WAREHOUSE[:-4], "may be cut short"),
        (pmedian, "99999999 1 1\n1 2 3\n", "but the limit is"),
    ],
)
def test_refused(package, text, message, file):
    with pytest.raises(InputError, match=message):
        package.read(file(text))


SAMPLES = [(refuse, CVRP), (packaging, CVRP), (packaging, SOLOMON), (pmedian, GRAPH)]
SAMPLES += [(facilities, WAREHOUSE), (facilities, HOLMBERG), (recycling, WAREHOUSE), (recycling, TWO_STAGES)]
SPLINTERS = st.sampled_from(["", "\n", " ", "0", "-1", "2.5", "1e308", "nan", "x", ":", "\0", "EOF"])


@settings(max_examples=60)
@given(st.sampled_from(SAMPLES), st.lists(st.tuples(st.integers(0, 300), st.integers(0, 3), SPLINTERS), max_size=3))
def test_a_damaged_file_gives_a_problem_or_our_own_error(tmp_path_factory, sample, damage):
    (package, text), path = sample, tmp_path_factory.getbasetemp() / "damaged.txt"
    for start, length, splinter in damage:
        text = text[: start % len(text)] + splinter + text[start % len(text) + length :]
    path.write_text(text)
    try:
        assert isinstance(package.read(path), package.Problem)
    except InputError as error:
        assert error.faults


@pytest.mark.parametrize(("name", "cost"), [("E-n13-k4", 247), ("A-n32-k5", 784), ("ORTEC-n242-k12", 123750)])
def test_published_routes_cost_what_was_published(name, cost, benchmarks):
    trips = [[str(k + 1) for k in route] for route in vrplib.read_solution(benchmarks / f"cvrp/{name}.sol")["routes"]]
    plan = {"trips": trips, "trucks": [list(range(len(trips)))]}
    assert refuse.check(refuse.read(benchmarks / f"cvrp/{name}.vrp"), plan) == cost


def test_published_routes_with_time_windows(benchmarks):
    solution = vrplib.read_solution(benchmarks / "vrptw_solomon/R101.sol")
    plan = {
        "routes": [{"vehicle": "vehicle", "stops": list(map(str, route))} for route in solution["routes"]],
        "skipped": [],
    }
    assert packaging.check(packaging.read(benchmarks / "vrptw_solomon/R101.txt"), plan) == pytest.approx(
        solution["cost"]
    )


@pytest.mark.parametrize(("name", "length"), [("pcb442", 221440), ("gr666", 423710), ("att532", 309636)])
def test_the_tour_lengths_that_tsplib_gives_for_checking_a_reader(name, length, benchmarks):
    problem = tsp.read(benchmarks / f"tsplib/{name}.tsp")
    assert tsp.check(problem, {"tour": list(problem.places.ids)}) == length


@pytest.mark.slow
@pytest.mark.parametrize("name", ["burma14", "gr17", "ulysses22", "bayg29", "bays29", "att48"])
def test_published_optima(name, benchmarks):
    best = pd.read_csv(benchmarks / "tsplib/best_known.csv", index_col="instance")["value"]
    assert tsp.solve(tsp.read(benchmarks / f"tsplib/{name}.tsp"), iterations=500).cost == best[name]


def test_a_periodic_problem_is_read_as_one_day_only_on_request(benchmarks):
    path = benchmarks / "waste_pvrpif/Milano_050_6_9.geojson"
    with pytest.raises(InputError, match=r"planningHorizon, frequency.*one_day=true"):
        refuse.read(path)
    problem = refuse.read(path, one_day=True)
    assert (len(problem.places), problem.capacity, problem.shift) == (51, 122, 334)
    assert (problem.travel[0, 1], problem.travel[1, 0]) == (19, 16)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "patterns"),
    [
        ("refuse", "cvrp/*.vrp acvrp*/*.vrp"),
        ("packaging", "pcvrptw/C1*.vrp vrptw*/*.txt vrpmpd*/*.vrpmpd"),
        ("tsp", "tsplib/*.tsp"),
        ("pmedian", "pmedian_orlib/pmed?.txt"),
        ("recycling", "cflp*/*.txt tscflp*/*.txt"),
        ("facilities", "cflp*/*.txt sscflp*/p*"),
    ],
)
def test_every_family_of_benchmarks_reads(name, patterns, benchmarks):
    paths = [path for pattern in patterns.split() for path in benchmarks.glob(pattern)]
    assert paths
    for path in paths:
        arrays = [
            part
            for part in vars(importlib.import_module(f"vlsupport.{name}").read(path)).values()
            if np.ndim(part) == 2
        ]
        assert arrays and all(0 <= part.min() <= part.max() < math.inf for part in arrays)

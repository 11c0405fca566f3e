"""The modern routing method beside PyVRP, at equal time on one core, with every plan priced by `check`.

python -m tests.benchmarks.routing [--only pcvrptw papers ...] [--cores 2]
"""

import math
from time import perf_counter

import pandas as pd

from tests.benchmarks import harness
from tests.benchmarks.harness import BENCHMARKS, SEEDS, markdown
from vlsupport import packaging, refuse
from vlsupport.commands.compile import solve_examples
from vlsupport.core.errors import PlanError
from vlsupport.packaging.plan import make_plan

SOLVERS = "vlsupport", "PyVRP"
FILES = {
    "pcvrptw": (packaging, "pcvrptw/*.vrp"),
    "vrptw_solomon": (packaging, "vrptw_solomon/*.txt"),
    "vrpmpd_salhi_nagy": (packaging, "vrpmpd_salhi_nagy/*.vrpmpd"),
    "acvrp_fischetti": (refuse, "acvrp_fischetti/*.vrp"),
    "cvrp_ortec": (refuse, "cvrp/ORTEC-*.vrp"),
    "vrptw_ortec_real": (packaging, "vrptw_ortec_real/*.txt"),
    "waste_pvrpif": (refuse, "waste_pvrpif/*.geojson"),
}
# Our mean gap may be at most this share of PyVRP's. On the other sets, our summed cost may be no higher than its.
GAP_TARGETS = {"pcvrptw": 0.5, "vrptw_solomon": 1, "vrpmpd_salhi_nagy": 1}
A_MINUTE = (("pcvrptw", "RC1_10_1"),)
PAPERS = {
    "refuse, 1800 kg": (refuse, {"capacity": 1800}),
    "refuse, 2000 kg": (refuse, {"capacity": 2000}),
    "refuse, 2200 kg": (refuse, {"capacity": 2200}),
    "packaging, with windows": (packaging, {"windows": True}),
    "packaging, without": (packaging, {"windows": False}),
}


def files(name):
    return {path.stem: path for path in sorted(BENCHMARKS.glob(FILES[name][1]))}


def runs():
    chosen = [(name, instance, seed, 10) for name in FILES for instance in files(name) for seed in SEEDS]
    chosen += [(name, instance, 0, 60) for name, instance in A_MINUTE if instance in files(name)]
    for name, instance, seed, limit in chosen:
        for solver in SOLVERS:
            yield {"set": name, "instance": instance, "solver": solver, "seed": seed, "limit": limit}
    for instance in PAPERS:
        yield {"set": "papers", "instance": instance, "solver": "vlsupport"}


def measure(set, instance, solver, seed=0, limit=None):
    if solver == "vlsupport":
        solve_examples(["refuse"])  # both problems run the same compiled code
    if set == "papers":
        return measure_paper(instance)
    package, problem = FILES[set][0], read(set, instance)
    if solver == "vlsupport":
        result = package.solve(problem, "modern", seed=seed, seconds=limit)
        return priced(package, problem, result.plan, result.seconds)
    from tests.benchmarks import pyvrp_peer  # only here, to keep it out of our peak memory

    data, start = pyvrp_peer.read(files(set)[instance]), perf_counter()
    routes = pyvrp_peer.solve(data, seed, limit)
    return priced(package, problem, as_plan(package, problem, routes), perf_counter() - start)


def read(name, instance):
    return FILES[name][0].read(files(name)[instance], **({"one_day": True} if name == "waste_pvrpif" else {}))


def as_plan(package, problem, routes):
    if routes is None:
        return None
    if package is packaging:
        return make_plan(problem, [(0, route) for route in routes])
    return {"trips": [problem.places.names(route) for route in routes], "trucks": [[k] for k in range(len(routes))]}


def priced(package, problem, plan, seconds):
    """The cost as the best-known values count it: a prize is lost by skipping a stop, not won by a visit."""
    try:
        cost = package.check(problem, plan) + (math.fsum(problem.prize) if package is packaging else 0)
    except PlanError:
        cost = None
    return {"cost": cost, "seconds": seconds}


def measure_paper(instance):
    package, settings = PAPERS[instance]
    problem = package.example(**settings)
    proof = package.solve(problem, "exact")
    assert proof.status == "optimal"
    results = [package.solve(problem, "modern", seed=seed) for seed in range(100)]
    hits = sum(math.isclose(result.cost, proof.cost) and result.seconds <= 1 for result in results)
    return {"cost": proof.cost, "hits": hits, "seconds": max(result.seconds for result in results)}


def report(results):
    results = results.reindex(columns=[*results, *({"limit"} - set(results))]).astype({"cost": float})
    short = results[results["limit"] == 10]
    tables = {
        "Mean gap to the best known in percent, 10 seconds": (gap_table, short[short["set"].isin(GAP_TARGETS)]),
        "Cost summed over the set, mean of the seeds, 10 seconds": (sum_table, short[~short["set"].isin(GAP_TARGETS)]),
        "Gap in percent after 60 seconds, one seed": (minute_table, results[results["limit"] == 60]),
        "The papers' instances on the default budget, 100 seeds": (paper_table, results[results["set"] == "papers"]),
    }
    return "\n\n".join(f"{title}:\n\n{markdown(table(rows))}" for title, (table, rows) in tables.items() if len(rows))


def side_by_side(rows, column):
    """A row for each instance and seed, and a column for each solver: NaN where it has no valid plan."""
    return rows.pivot(index=["set", "instance", "seed"], columns="solver", values=column).reindex(columns=SOLVERS)


def gaps(rows):
    best = {name: harness.best_known(FILES[name][1].split("/")[0]) for name in rows["set"].unique()}
    gap = [harness.gap(row.cost, best[row.set][row.instance]) for row in rows.itertuples()]
    return side_by_side(rows.assign(gap=gap), "gap")


def summary(name, both, values, share, target):
    """`values` leave out the runs in which either solver has no plan. One where only PyVRP has one misses the target.

    The file CMT11T has no plan at all: its capacity reads 20, which is less than single stops need.
    """
    ours, theirs = values
    failed = both["vlsupport"].isna() & both["PyVRP"].notna()
    return {
        "set": name,
        "instances": both.index.get_level_values("instance").nunique(),
        **values.round(3),
        "runs without a plan": " and ".join(map(str, both.isna().sum())),
        "target": target,
        "verdict": harness.verdict(not failed.any() and ours <= share * theirs + 1e-9),
    }


def gap_table(rows):
    return pd.DataFrame(
        summary(name, both, both.dropna().mean(), GAP_TARGETS[name], f"at most {GAP_TARGETS[name]} × PyVRP's")
        for name, both in gaps(rows).groupby("set")
    )


def sum_table(rows):
    table = pd.DataFrame(
        summary(name, both, both.dropna().groupby("instance").mean().sum(), 1, "no higher than PyVRP's")
        for name, both in side_by_side(rows, "cost").groupby("set")
    )
    return table.assign(**{solver: table[solver].map("{:.1f}".format) for solver in SOLVERS})


def minute_table(rows):
    return gaps(rows).round(3).droplevel("seed").reset_index()


def paper_table(rows):
    return pd.DataFrame(
        {
            "instance": row.instance,
            "proved optimum": f"{row.cost:g}",
            "seeds that reach it within a second": int(row.hits),
            "slowest run, seconds": round(row.seconds, 2),
            "target": "at least 99",
            "verdict": harness.verdict(row.hits >= 99),
        }
        for row in rows.itertuples()
    )


if __name__ == "__main__":
    harness.main("routing", list(runs()), measure, report)

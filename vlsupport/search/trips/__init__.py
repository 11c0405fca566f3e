"""The search for the plainest routing problem: equal trucks, one kind of load, and legs that are the same both ways.

With no other rule to keep, it does far more in a second than `search/routing/`, and it is the one to read first.

`search` starts from a plan by `savings`, cuts it into `parts`, and has `annealing` cool each. An iteration there is one
ruin and recreate (`strings`) and a few small `moves`, all made and undone by `links` on the records of `state`.
"""

"""The same search for thousands of stops with coordinates, and no matrix. Start at `search.py`."""

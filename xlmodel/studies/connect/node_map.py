"""The map of what a connection would pay."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from xlmodel.tables.schema import Chart, Column, Kind, Table

BANDS = 5


def map_page(ranking: pd.DataFrame, nodes: pd.DataFrame) -> Iterator[tuple[Table, pd.DataFrame]]:
    """A scatter chart with a series for each fifth of the ranking. None if no node priced has coordinates."""
    priced = ranking[["node", "charge_gbp_per_kw"]].merge(nodes[["node", "longitude", "latitude"]]).dropna()
    if priced["node"].nunique() < 2:
        return
    cost = priced["charge_gbp_per_kw"].round(2)
    band = np.searchsorted(np.quantile(cost, np.arange(1, BANDS) / BANDS), cost)
    series = []
    for number, members in cost.groupby(band):
        label = f"{members.min():,.2f} to {members.max():,.2f} £/kW"
        series.append(Column(f"band_{number}", Kind.NUMBER, label, "The latitude, for the map.", decimals=4))
        priced[series[-1].name] = priced["latitude"].where(band == number)
    columns = (
        Column("node", Kind.NAME, "Node", "Where it would connect."),
        Column("charge_gbp_per_kw", Kind.NUMBER, "Charge", "The annual charge over its size.", "£/kW", decimals=2),
        Column("longitude", Kind.NUMBER, "Longitude", "Degrees east.", decimals=4),
        Column("latitude", Kind.NUMBER, "Latitude", "Degrees north.", decimals=4),
        *series,
    )
    names = tuple(column.name for column in series)
    chart = Chart("scatter", "What it would pay at each node", "longitude", names, "Longitude", "Latitude")
    yield Table("connect_map", "What it would pay, by place.", columns, charts=(chart,)), priced

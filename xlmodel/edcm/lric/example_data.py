"""The example's places, plant and customers. Every name and figure is invented."""

from __future__ import annotations

from typing import Any, NamedTuple


class Conductor(NamedTuple):
    r_pu_per_km: float
    x_pu_per_km: float
    b_pu_per_km: float
    rating_winter_mva: float
    rating_summer_mva: float
    gbp_per_km: float


class Site(NamedTuple):
    """An EDCM connection, with the facts that its tariff must agree with."""

    connection: str
    node: str
    customer_category: str
    import_kva: float
    export_kva: float
    peak_mw: float  # at maximum demand: taken, or exported if its export capacity is the larger


CONDUCTORS = {
    "132kV line": Conductor(0.0009, 0.0023, 0.0005, 150, 120, 260_000),
    "132kV cable": Conductor(0.0003, 0.0008, 0.012, 160, 140, 1_400_000),
    "33kV line": Conductor(0.012, 0.032, 0.00003, 29, 23, 95_000),
    "33kV cable": Conductor(0.006, 0.010, 0.0012, 34, 30, 310_000),
}

GRID_SUPPLY_POINTS = ("Ashby 132kV", "Carrick 132kV", "Elver 132kV")

# From, to, circuits in parallel, km, conductor.
CIRCUITS = [
    ("Ashby 132kV", "Brindle 132kV", 2, 16, "132kV line"),
    ("Ashby 132kV", "Denholm 132kV", 1, 21, "132kV line"),
    ("Brindle 132kV", "Denholm 132kV", 1, 12, "132kV line"),
    ("Ashby 132kV", "Steelworks 132kV", 2, 1.5, "132kV cable, sole use"),
    ("Ashby 33kV", "Hartwell 33kV", 2, 4, "33kV cable"),
    ("Ashby 33kV", "Ingle 33kV", 2, 6, "33kV line"),
    ("Ashby 33kV", "Mill North 33kV", 1, 3, "33kV cable"),
    ("Ashby 33kV", "Mill South 33kV", 1, 5, "33kV line"),
    ("Mill North 33kV", "Mill South 33kV", 1, 1, "33kV cable"),
    ("Brindle 33kV", "Kelby 33kV", 2, 5, "33kV line"),
    ("Brindle 33kV", "Juniper 33kV", 2, 3, "33kV line"),
    ("Brindle 33kV", "Larch 33kV", 1, 7, "33kV line"),
    ("Brindle 33kV", "Quarry 33kV", 1, 4, "33kV line"),
    ("Quarry 33kV", "Larch 33kV", 1, 4, "33kV line"),
    ("Brindle 33kV", "Glassworks 33kV", 2, 2, "33kV cable, sole use"),
    ("Brindle 33kV", "Brindle Moor 33kV", 1, 8, "33kV line"),
    ("Denholm 33kV", "Marram 33kV", 2, 3, "33kV cable"),
    ("Denholm 33kV", "Netherby 33kV", 2, 7, "33kV line"),
    ("Denholm 33kV", "Denholm Quay 33kV", 2, 2.5, "33kV cable"),
    ("Denholm 33kV", "Ironworks 33kV", 2, 3, "33kV line"),
    ("Carrick 132kV", "Fellgate 132kV", 2, 27, "132kV line"),
    ("Carrick 33kV", "Oxlode 33kV", 2, 3.5, "33kV cable"),
    ("Carrick 33kV", "Pellam 33kV", 2, 8, "33kV line"),
    ("Carrick 33kV", "Railway 33kV", 2, 2, "33kV cable"),
    ("Fellgate 33kV", "Rushey 33kV", 1, 9, "33kV line"),
    ("Fellgate 33kV", "Scarth 33kV", 1, 11, "33kV line"),
    ("Rushey 33kV", "Scarth 33kV", 1, 6, "33kV line"),
    ("Fellgate 33kV", "Thorpe 33kV", 2, 10, "33kV line"),
    ("Thorpe 33kV", "Carrick Fell 33kV", 1, 3, "33kV cable, sole use"),
    ("Elver 132kV", "Garth 132kV", 2, 14, "132kV line"),
    ("Elver 132kV", "Landfall 132kV", 1, 4, "132kV cable, sole use"),
    ("Elver 33kV", "Upwell 33kV", 2, 5, "33kV line"),
    ("Elver 33kV", "Elver Park 33kV", 2, 2, "33kV cable"),
    ("Elver 33kV", "Tansy 33kV", 2, 7, "33kV line"),
    ("Elver 33kV", "Saltby 33kV", 2, 3, "33kV line"),
    ("Garth 33kV", "Verney 33kV", 2, 4.5, "33kV cable"),
    ("Garth 33kV", "Wick 33kV", 2, 9, "33kV line"),
    ("Garth 33kV", "Yarrow 33kV", 2, 6, "33kV line"),
]

# Each row is a pair with tap changers: from, to, MVA and the cost of each in £.
TRANSFORMERS = [
    ("Ashby 132kV", "Ashby 33kV", 60, 2_600_000),
    ("Brindle 132kV", "Brindle 33kV", 45, 2_300_000),
    ("Denholm 132kV", "Denholm 33kV", 60, 2_600_000),
    ("Denholm 132kV", "Dockside 11kV", 30, 2_100_000),
    ("Carrick 132kV", "Carrick 33kV", 60, 2_600_000),
    ("Fellgate 132kV", "Fellgate 33kV", 45, 2_300_000),
    ("Elver 132kV", "Elver 33kV", 45, 2_300_000),
    ("Garth 132kV", "Garth 33kV", 45, 2_300_000),
    *((f"{place} 33kV", f"{place} 11kV", 24, 950_000) for place in ("Hartwell", "Marram", "Oxlode", "Verney")),
    *(
        (f"{place} 33kV", f"{place} 11kV", 15, 750_000)
        for place in ("Ingle", "Kelby", "Netherby", "Pellam", "Tansy", "Upwell", "Yarrow")
    ),
    *(
        (f"{place} 33kV", f"{place} 11kV", 10, 600_000)
        for place in ("Juniper", "Larch", "Rushey", "Saltby", "Scarth", "Thorpe", "Wick")
    ),
]

CDCM_PEAK_MW = {
    "Hartwell 11kV": 17.5, "Ingle 11kV": 11, "Kelby 11kV": 12.5, "Larch 11kV": 6, "Marram 11kV": 19,
    "Netherby 11kV": 13.5, "Dockside 11kV": 20, "Oxlode 11kV": 15, "Pellam 11kV": 12, "Rushey 11kV": 7,
    "Scarth 11kV": 5.5, "Thorpe 11kV": 8, "Upwell 11kV": 10, "Verney 11kV": 18, "Wick 11kV": 8.5,
    "Yarrow 11kV": 9, "Juniper 11kV": 7.5, "Tansy 11kV": 8, "Saltby 11kV": 4,
}  # fmt: skip

EDCM_SITES = [
    Site("Ashby Steelworks", "Steelworks 132kV", "0000", 60_000, 0, 37),
    Site("Ashby Paper Mill North", "Mill North 33kV", "0110", 11_000, 4_000, 8),
    Site("Ashby Paper Mill South", "Mill South 33kV", "0110", 7_000, 2_000, 5.3),
    Site("Ashby Hospital", "Hartwell 11kV", "0111", 4_500, 0, 2.6),
    Site("Ashby Dairy", "Ingle 11kV", "0111", 2_400, 0, 1.2),
    Site("Brindle Data Centre", "Brindle 132kV", "1000", 40_000, 0, 31),
    Site("Brindle Cement", "Quarry 33kV", "1110", 14_000, 0, 4.9),
    Site("Brindle Glass", "Glassworks 33kV", "1100", 9_500, 0, 7.7),
    Site("Brindle Waterworks", "Kelby 11kV", "1111", 3_000, 0, 0.7),
    Site("Brindle Moor Wind Farm", "Brindle Moor 33kV", "1110", 150, 18_000, 0),
    Site("Brindle Landfill Gas", "Larch 33kV", "1110", 80, 5_000, 3),
    Site("Denholm Chemicals", "Denholm Quay 33kV", "1110", 16_000, 3_000, 11),
    Site("Denholm Docks", "Dockside 11kV", "1001", 5_200, 0, 1.9),
    Site("Denholm Foundry", "Ironworks 33kV", "1110", 6_000, 0, 2.6),
    Site("Denholm Forge", "Ironworks 33kV", "1110", 2_000, 0, 1),
    Site("Denholm Quay Peaking Plant", "Denholm Quay 33kV", "1110", 400, 20_000, 10),
    Site("Denholm Quay Battery", "Denholm Quay 33kV", "1110", 9_000, 10_000, 0),
    Site("Carrick Rail Supply", "Railway 33kV", "0110", 12_000, 0, 4.9),
    Site("Carrick Brewery", "Pellam 11kV", "0111", 3_800, 0, 2.1),
    Site("Carrick University", "Oxlode 11kV", "0111", 6_500, 0, 4.2),
    Site("Carrick Fell Solar Park", "Carrick Fell 33kV", "1110", 100, 18_000, 0),
    Site("Scarth Hydro", "Scarth 33kV", "1110", 50, 4_000, 1.4),
    Site("Elver Park Cold Store", "Elver Park 33kV", "0110", 2_800, 0, 1.8),
    Site("Elver Park Laboratories", "Elver Park 33kV", "0110", 4_200, 0, 2.4),
    Site("Elver Bus Depot", "Upwell 33kV", "0110", 2_500, 0, 0.5),
    Site("Elver Offshore Wind", "Landfall 132kV", "0000", 900, 90_000, 0),
    Site("Garth Sawmill", "Yarrow 33kV", "1110", 5_000, 1_500, 3.1),
]

PARTICULARS: dict[str, dict[str, Any]] = {
    "Ashby Paper Mill North": {"linked_group": "Ashby Paper Mill"},
    "Ashby Paper Mill South": {"linked_group": "Ashby Paper Mill"},
    "Brindle Moor Wind Farm": {"target_voltage_pu": 1.025, "min_mvar": -6, "max_mvar": 6},
}

# The Carrick group, whose peaks above are raw maxima.
SUBSTATIONS: list[dict[str, Any]] = [
    {"substation": "Carrick GSP", "max_demand_mw": 54, "losses_mw": 0.3, "min_demand_mw": 18,
     "max_generation_mw": 18.5},
    {"substation": "Carrick BSP", "supplied_from": "Carrick GSP", "max_demand_mw": 36, "losses_mw": 0.2},
    {"substation": "Fellgate BSP", "supplied_from": "Carrick GSP", "max_demand_mw": 19.8, "losses_mw": 0.2},
]  # fmt: skip
SUBSTATION_ABOVE = {
    **dict.fromkeys(("Oxlode 11kV", "Pellam 11kV", "Railway 33kV"), "Carrick BSP"),
    **dict.fromkeys(("Rushey 11kV", "Scarth 11kV", "Scarth 33kV", "Thorpe 11kV", "Carrick Fell 33kV"), "Fellgate BSP"),
}

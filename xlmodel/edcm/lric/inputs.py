"""The LRIC model's input tables."""

from __future__ import annotations

from typing import Any

from xlmodel.tables.schema import MOST_NODES, Column, Kind, Table

DEMAND_TYPES = ("load", "generation")
NETWORK = "Network"
DEMAND = "Demand and generation"


def _figure(name: str, label: str, unit: str, meaning: str, default: Any = None, **details: Any) -> Column:
    """A number that may be left blank."""
    return Column(name, Kind.NUMBER, label, meaning, unit, default, **details)


# fmt: off
NODES = Table(
    "nodes",
    "The busbars and tee points of the network, from each grid supply point down to the HV busbars.",
    (
        Column("node", Kind.NAME, "Node", "A unique name."),
        Column("voltage_kv", Kind.NUMBER, "Nominal voltage",
               "Decides each branch's network level, and which branches are local to the node.", "kV",
               above=0, paragraph="2.28"),
        Column("slack", Kind.FLAG, "Slack", "True at an infeed from the transmission system, which holds its "
               "voltage and balances the rest.", default=False, header_required=True,
               paragraph="Annex 1, 4.5"),
        _figure("voltage_pu", "Slack voltage", "pu", "The voltage that a slack holds.",
                minimum=0.5, maximum=1.5, decimals=3),
        _figure("angle_degrees", "Slack angle", "degrees", "The angle that a slack holds.",
                default=0.0, minimum=-360, maximum=360),
        _figure("shunt_mvar", "Shunt reactive power", "MVAr",
                "Produced at 1 pu: positive for a capacitor, negative for a reactor.", default=0.0),
        _figure("shunt_mw", "Shunt active power", "MW", "Consumed at 1 pu.", default=0.0),
        _figure("latitude", "Latitude", "degrees", "For maps only.", minimum=-90, maximum=90, decimals=4),
        _figure("longitude", "Longitude", "degrees", "For maps only.", minimum=-180, maximum=180, decimals=4),
    ),
    key=("node",),
    most_rows=MOST_NODES,
    group=NETWORK,
)

_OR_SECTIONS = " Blank takes it from Branch sections."

BRANCHES = Table(
    "branches",
    "Circuits, transformers and couplers. Each is a pi section with any tap at its from end.",
    (
        Column("branch", Kind.NAME, "Branch", "A unique name."),
        Column("from_node", Kind.NAME, "From node", "The end with the tap.", refers_to="nodes.node"),
        Column("to_node", Kind.NAME, "To node", "The other end.", refers_to="nodes.node"),
        _figure("r_pu", "Resistance", "pu", "On the base power." + _OR_SECTIONS, decimals=6),
        _figure("x_pu", "Reactance", "pu", "On the base power." + _OR_SECTIONS, decimals=6),
        _figure("b_pu", "Susceptance", "pu", "Total line charging, or negative for magnetising; half stands "
                "at each end. Blank takes it from Branch sections, or is zero.", decimals=6),
        _figure("g_pu", "Conductance", "pu", "Total iron losses or leakage; half stands at each end.",
                default=0.0, decimals=6),
        _figure("tap_ratio", "Tap ratio", "", "Off-nominal ratio: above 1 lowers the voltage at the to end. "
                "A tap changer starts from here.", default=1.0, minimum=0.5, maximum=2, decimals=4),
        _figure("phase_shift_degrees", "Phase shift", "degrees", "How far the to end lags the from end.",
                default=0.0, minimum=-360, maximum=360),
        _figure("rating_winter_mva", "Winter rating", "MVA", "Used at maximum demand." + _OR_SECTIONS,
                above=0, decimals=1, paragraph="Annex 1, 7.5"),
        _figure("rating_summer_mva", "Summer rating", "MVA", "Used at minimum demand." + _OR_SECTIONS,
                above=0, decimals=1, paragraph="Annex 1, 7.5"),
        _figure("reinforcement_cost_gbp", "Reinforcement cost", "£",
                "Zero for sole use assets, couplers and transmission assets." + _OR_SECTIONS,
                minimum=0, decimals=0, paragraph="Annex 1, 7.4"),
        _figure("meav_gbp", "Modern equivalent asset value", "£",
                "For network use factors; zero for sole use assets." + _OR_SECTIONS,
                minimum=0, decimals=0, paragraph="30.6"),
        Column("in_service", Kind.FLAG, "In service", "False at a normally open point.", default=True),
    ),
    key=("branch",),
    group=NETWORK,
)

BRANCH_SECTIONS = Table(
    "branch_sections",
    "The lines, cables and plant in series that make up a branch. They fill that branch's blank cells.",
    (
        Column("branch", Kind.NAME, "Branch", "The branch it belongs to.", refers_to="branches.branch"),
        Column("section", Kind.NAME, "Section", "A name or number, unique within the branch."),
        Column("asset_type", Kind.NAME, "Asset type", "Prices the section.", default=None,
               refers_to="unit_costs.asset_type", paragraph="Annex 1, 7.4"),
        _figure("length_km", "Length", "km", "Needed where the asset type has a cost per km.",
                minimum=0, decimals=2),
        _figure("r_pu", "Resistance", "pu", "Of the whole section.", decimals=6, paragraph="Annex 1, 4.7"),
        _figure("x_pu", "Reactance", "pu", "Of the whole section.", decimals=6, paragraph="Annex 1, 4.7"),
        _figure("b_pu", "Susceptance", "pu", "Of the whole section.", decimals=6),
        _figure("rating_winter_mva", "Winter rating", "MVA", "The lowest section limits the branch.",
                above=0, decimals=1, paragraph="Annex 1, 4.7"),
        _figure("rating_summer_mva", "Summer rating", "MVA", "The lowest section limits the branch.",
                above=0, decimals=1, paragraph="Annex 1, 4.7"),
    ),
    key=("branch", "section"),
    optional=True,
    group=NETWORK,
)

UNIT_COSTS = Table(
    "unit_costs",
    "Typical costs of reinforcement, which price the rows of Branch sections.",
    (
        Column("asset_type", Kind.NAME, "Asset type", "A unique name."),
        _figure("cost_gbp_per_km", "Cost of each km", "£/km", "For lines and cables.",
                minimum=0, decimals=0, paragraph="Annex 1, 7.4"),
        _figure("cost_gbp_each", "Cost of each section", "£",
                "For transformers, switchgear and terminations.",
                minimum=0, decimals=0, paragraph="Annex 1, 7.4"),
    ),
    key=("asset_type",),
    optional=True,
    group=NETWORK,
)

TAP_CHANGERS = Table(
    "tap_changers",
    "Transformers that step their ratio in each base case, then keep it for outages and increments.",
    (
        Column("branch", Kind.NAME, "Branch", "The transformer.", refers_to="branches.branch",
               paragraph="Annex 1, 6.22"),
        Column("controlled_node", Kind.NAME, "Controlled node",
               "Either end, or a node beyond the to end. Blank means the to node.",
               default=None, refers_to="nodes.node"),
        Column("target_voltage_pu", Kind.NUMBER, "Target voltage", "The middle of the band.", "pu",
               minimum=0.5, maximum=1.5, decimals=3),
        Column("deadband_pu", Kind.NUMBER, "Deadband",
               "How far the voltage may stray either side of the target before the tap moves.", "pu",
               above=0, maximum=0.5, decimals=4),
        Column("tap_step", Kind.NUMBER, "Tap step", "The change in ratio of one step, such as 0.0125.",
               minimum=0.0005, maximum=0.2, decimals=4),
        Column("min_tap_ratio", Kind.NUMBER, "Lowest ratio", "The bottom of its range.",
               minimum=0.5, maximum=2, decimals=4),
        Column("max_tap_ratio", Kind.NUMBER, "Highest ratio", "The top of its range.",
               minimum=0.5, maximum=2, decimals=4),
    ),
    key=("branch",),
    optional=True,
    group=NETWORK,
)

CONTINGENCIES = Table(
    "contingencies",
    "The outages to study, with the switching and constraints that follow. Rows sharing a name act "
    "together. With no rows, each branch in service is opened in turn.",
    (
        Column("contingency", Kind.NAME, "Contingency", "Its name.", paragraph="Annex 1, 6.5"),
        Column("branch", Kind.NAME, "Branch", "The branch to open or close.", default=None,
               refers_to="branches.branch"),
        Column("action", Kind.CHOICE, "Action", "Open or close a branch, or constrain a connection.",
               choices=("open", "close", "constrain")),
        Column("connection", Kind.NAME, "Connection", "The load or generator to constrain.", default=None,
               refers_to="connections.connection"),
        _figure("limit_mw", "Limit", "MW",
                "The most that it may take or export. Its MVAr falls in proportion, unless it holds a voltage.",
                minimum=0, decimals=3),
    ),
    key=("contingency", "branch", "connection"),
    optional=True,
    group=NETWORK,
)

_USED_AS_TYPED = "Already diversified. Positive is taken by a load or exported by a generator."
_OR_DEMAND_DATA = " Blank takes it from Demand data."

CONNECTIONS = Table(
    "connections",
    "Loads and generators, with their power in the maximum and minimum demand scenarios.",
    (
        Column("connection", Kind.NAME, "Connection", "A unique name."),
        Column("node", Kind.NAME, "Node", "Where it connects. A node may have several.",
               refers_to="nodes.node"),
        Column("demand_type", Kind.CHOICE, "Demand type",
               "How it is modelled. Blank takes its dominant mode from Demand data.",
               default=None, choices=DEMAND_TYPES, paragraph="Annex 1, 5.7"),
        Column("edcm", Kind.FLAG, "EDCM", "True for an EDCM site; false for CDCM demand or generation.",
               paragraph="30.10"),
        _figure("max_demand_mw", "Active power at maximum demand", "MW", _USED_AS_TYPED + _OR_DEMAND_DATA,
                decimals=3, paragraph="Annex 1, 5.31"),
        _figure("max_demand_mvar", "Reactive power at maximum demand", "MVAr",
                _USED_AS_TYPED + _OR_DEMAND_DATA, decimals=3),
        _figure("min_demand_mw", "Active power at minimum demand", "MW", _USED_AS_TYPED + _OR_DEMAND_DATA,
                decimals=3, paragraph="Annex 1, 5.37"),
        _figure("min_demand_mvar", "Reactive power at minimum demand", "MVAr",
                _USED_AS_TYPED + _OR_DEMAND_DATA, decimals=3),
        Column("linked_group", Kind.NAME, "Linked group",
               "Connections sharing a label are one site on several nodes.", default=None,
               paragraph="Annex 1, 8.18"),
        _figure("target_voltage_pu", "Target voltage", "pu", "Makes a generator hold its node at this "
                "voltage. Its reactive power is then calculated, so leave that blank.",
                minimum=0.5, maximum=1.5, decimals=3, paragraph="Annex 1, 6.27"),
        _figure("min_mvar", "Lowest reactive export", "MVAr",
                "Of a generator with a target voltage; negative absorbs. Blank is no limit.", decimals=3),
        _figure("max_mvar", "Highest reactive export", "MVAr",
                "Of a generator with a target voltage. Blank is no limit.", decimals=3),
    ),
    key=("connection",),
    group=DEMAND,
)

DEMAND_DATA = Table(
    "demand_data",
    "Raw maxima and capacities, before diversity. They fill the blank cells of Connections.",
    (
        Column("connection", Kind.NAME, "Connection", "The load or generator.",
               refers_to="connections.connection"),
        Column("substation", Kind.NAME, "Substation", "The nearest substation above it.",
               refers_to="substations.substation", paragraph="Annex 1, 5.13"),
        _figure("peak_demand_mw", "Peak demand", "MW", "A load's own maximum.",
                minimum=0, decimals=3, paragraph="Annex 1, 5.2"),
        _figure("peak_demand_mvar", "Reactive power at peak", "MVAr", "Taken at the same time.", decimals=3),
        _figure("import_capacity_mw", "Import capacity", "MW", "Only for finding the dominant mode.",
                minimum=0, decimals=3, paragraph="Annex 1, 5.7"),
        _figure("export_capacity_mw", "Export capacity", "MW", "A generator's maximum export capacity.",
                minimum=0, decimals=3, paragraph="Annex 1, 5.5"),
        Column("f_factor", Kind.FRACTION, "F factor",
               "The share of export capacity that counts towards security of supply at maximum demand.",
               default=0.0, decimals=0, paragraph="Annex 1, 5.32"),
        _figure("import_mwh", "Yearly import", "MWh", "With the yearly export, decides the dominant mode in "
                "place of the capacities.", minimum=0, decimals=0, paragraph="Annex 1, 5.7"),
        _figure("export_mwh", "Yearly export", "MWh", "With the yearly import, decides the dominant mode in "
                "place of the capacities.", minimum=0, decimals=0, paragraph="Annex 1, 5.7"),
    ),
    key=("connection",),
    optional=True,
    group=DEMAND,
)

SUBSTATIONS = Table(
    "substations",
    "The grid supply points, and the substations below them, whose observed maxima diversify Demand data.",
    (
        Column("substation", Kind.NAME, "Substation", "A unique name."),
        Column("supplied_from", Kind.NAME, "Supplied from",
               "The substation above it. Blank for a grid supply point, or a group run interconnected.",
               default=None, refers_to="substations.substation"),
        Column("node", Kind.NAME, "Node", "Where a negative load injection is applied.", default=None,
               refers_to="nodes.node", paragraph="Annex 1, 5.25"),
        _figure("max_demand_mw", "Maximum demand", "MW", "As observed or forecast. The single diversity "
                "method needs it only at grid supply points.", above=0, decimals=2, paragraph="Annex 1, 5.2"),
        _figure("losses_mw", "Losses", "MW", "The allowance for losses between here and the next level down.",
                default=0.0, minimum=0, decimals=2, paragraph="Annex 1, 5.13"),
        _figure("min_demand_mw", "Minimum demand", "MW", "At a grid supply point only.",
                minimum=0, decimals=2, paragraph="Annex 1, 5.42"),
        _figure("max_generation_mw", "Maximum simultaneous generation", "MW",
                "Of the EDCM generators below a grid supply point. Blank gives a coincidence factor of 1.",
                minimum=0, decimals=2, paragraph="Annex 1, 5.39"),
    ),
    key=("substation",),
    optional=True,
    group=DEMAND,
)
# fmt: on

INPUTS = (
    NODES,
    BRANCHES,
    BRANCH_SECTIONS,
    UNIT_COSTS,
    TAP_CHANGERS,
    CONTINGENCIES,
    CONNECTIONS,
    DEMAND_DATA,
    SUBSTATIONS,
)

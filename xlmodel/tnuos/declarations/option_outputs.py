"""The output tables that appear only with an optional table or study."""

from collections.abc import Callable

from xlmodel.tables.schema import Chart, Column, Kind, Table, figures_table
from xlmodel.tnuos.declarations.outputs import (
    CIRCUIT,
    GENERATOR,
    NODE,
    ZONE,
    ZONE_NAME,
    km,
    mw,
    pounds,
    tariff,
)

_LINKS, _LOAD_FACTORS, _STUDIES = "HVDC, islands and offshore", "Load factors", "Security and zoning"
_EFFECT = "Effect of the expansion method"


def _factor(name: str, label: str, meaning: str, paragraph: str) -> Column:
    return Column(name, Kind.NUMBER, label, meaning, paragraph=paragraph, decimals=4)


def _share(name: str, label: str, meaning: str, paragraph: str) -> Column:
    return Column(name, Kind.FRACTION, label, meaning, paragraph=paragraph, decimals=1)


def _effect(figure: Callable[[str, str, str], Column], what: str) -> tuple[Column, ...]:
    return (
        figure("typed", "With typed costs", f"{what}, with the expansion constant and factors typed in."),
        figure("derived", "With derived costs", f"{what}, with those that the method derives."),
        figure("change", "Change", "Derived less typed."),
    )


_SPREAD = (
    Column("generating_nodes", Kind.INTEGER, "Generating nodes", "How many of its nodes have TEC."),
    tariff("lowest", "Lowest", "The least wider Year Round cost at those nodes.", "8.13"),
    tariff("highest", "Highest", "The greatest.", "8.13"),
    tariff("spread", "Spread", "Highest less lowest.", "8.13"),
)

# fmt: off
HVDC_FLOWS = Table("hvdc_flows", "The HVDC links whose reactance was solved.", (
    CIRCUIT,
    mw("desired_flow", "Desired flow", "From its boundaries, or as entered.", "5.10"),
    Column("x_pct", Kind.NUMBER, "Reactance", "What gives that flow, on 100 MVA.", "%", paragraph="5.9",
           decimals=4),
    mw("flow", "Flow", "Its Year Round flow with that reactance."),
), key=("circuit",), group=_LINKS)

BOUNDARY_FLOWS = Table("boundary_flows", "The flow that each boundary asks of each link that crosses it.", (
    CIRCUIT,
    Column("boundary", Kind.NAME, "Boundary", "The boundary."),
    mw("boundary_flow", "Boundary flow", "The Year Round flow across it, in the link's direction.", "5.10"),
    Column("boundary_rating_mva", Kind.NUMBER, "Boundary rating", "Of all its circuits, the links too.",
           "MVA",
           decimals=0),
    _share("loading", "Loading", "The size of the flow over the rating.", "5.66"),
    mw("desired_flow", "Desired flow", "The link's share of the flow, by rating.", "5.10"),
), key=("circuit", "boundary"), group=_LINKS)

LINK_FACTORS = Table("link_factors", "The factors worked out for single circuits.", (
    CIRCUIT,
    pounds("annual_cost", "Annual cost", "The cost that is charged by location, with overheads.", "4.418"),
    _factor("expansion_factor", "Expansion factor", "From the link's costs.", "5.11"),
    _factor("counter_correlation_factor", "Counter-correlation factor", "Multiplies its length.", "8.21"),
), key=("circuit",), group=_LINKS)

OFFSHORE_TARIFFS = Table("offshore_tariffs", "The local tariffs of each offshore network.", (
    Column("network", Kind.NAME, "Network", "The network."),
    mw("tec", "TEC", "Of the paying generators that use it."),
    tariff("circuit", "Circuit", "The circuits' share of the owner's revenue.", "4.419"),
    tariff("substation", "Substation", "The offshore substation's share.", "4.419"),
    _factor("expansion_factor", "Expansion factor", "The circuit tariff as a factor on its length.", "4.419"),
    pounds("revenue", "Revenue", "What its generators pay in these tariffs."),
), key=("network",), group=_LINKS)

LOAD_FACTORS = Table("load_factors", "Where each paying generator's annual load factor comes from.", (
    GENERATOR,
    Column("basis", Kind.TEXT, "Basis", "The rule that gave it."),
    *(_share(f"year_{back}", f"Year -{back}", "Its load factor in a whole year of history; -1 is the last.",
             "8.37")
      for back in range(5, 0, -1)),
    _share("generic_alf", "Generic load factor", "Its fuel's, if there is one.", "8.44"),
    _share("alf", "Annual load factor", "The one used.", "8.40"),
), key=("generator",), group=_LOAD_FACTORS)

FORECAST_RECONCILIATION = Table(
    "forecast_reconciliation", "What is settled after the year, in the hybrid method.", (
    GENERATOR,
    _share("excess", "Excess", "Actual load factor less forecast, beyond the tolerance.", "Annex 14.2"),
    pounds("payment", "Payment", "Owed for the excess.", "Annex 14.2"),
    pounds("refund", "Refund", "Its share, by TEC, of all the payments.", "Annex 14.2"),
), key=("generator",), group=_LOAD_FACTORS)

SECURITY_FIT = figures_table("security_fit", "The security factor that a secured load flow gives.", (
    _factor("derived_security_factor", "Derived security factor", "The slope of secured on intact km.",
            "5.71"),
    km("intercept", "Intercept", "The fitted secured km where the intact km are zero."),
    _factor("r_squared", "R squared", "How much of the variation the line explains.", "5.71"),
    Column("faults", Kind.INTEGER, "Faults studied", "Those that leave the network whole.", paragraph="5.69"),
    Column("splitting_faults", Kind.INTEGER, "Faults left out", "Those that would split the network."),
), group=_STUDIES)

SECURED_KM = Table("secured_km", "Each MITS node's Year Round marginal km over all circuits.", (
    NODE,
    km("intact", "Intact", "With no fault.", "5.69"),
    km("secured", "Secured", "With each circuit under the fault that loads it most.", "5.70"),
), key=("node",), group=_STUDIES, charts=(
    Chart("scatter", "Secured against intact marginal km", "intact_km", ("secured_km",),
          "Intact (km)", "Secured (km)"),
))

ZONE_SPREADS = Table("zone_spreads", "Whether each generation zone keeps within the zoning limit.", (
    ZONE,
    ZONE_NAME,
    *_SPREAD,
    Column("within_limit", Kind.FLAG, "Within limit", "Whether the spread is at most twice the limit.",
           paragraph="8.13"),
), key=("zone",), group=_STUDIES, charts=(
    Chart("column", "Spread of nodal costs by zone", "zone", ("spread_gbp_per_kw",), "Generation zone",
          "£/kW"),
))

_PROPOSED_ZONE = Column("proposed_zone", Kind.INTEGER, "Proposed zone", "Numbered from the dearest.")

PROPOSED_ZONES = Table("proposed_zones", "Connected zones that all keep within the zoning limit.", (
    _PROPOSED_ZONE,
    Column("nodes", Kind.INTEGER, "Nodes", "How many nodes it has."),
    mw("tec", "TEC", "Of all its plant."),
    *_SPREAD,
), key=("proposed_zone",), group=_STUDIES)

PROPOSED_ZONE_NODES = Table("proposed_zone_nodes", "Each node's present and proposed zone.", (
    NODE,
    Column("zone", Kind.NAME, "Present zone", "Its generation zone now."),
    _PROPOSED_ZONE,
    tariff("year_round", "Year Round cost", "Its wider Year Round km over all circuits, as a tariff.",
           "8.13"),
), key=("node",), group=_STUDIES)

GENERATION_EXPANSION_EFFECT = Table(
    "generation_expansion_effect", "What the expansion method does to each zone's wider generation tariff.", (
    ZONE,
    ZONE_NAME,
    *_effect(tariff, "The sum of its four elements"),
), key=("zone",), group=_EFFECT, charts=(
    Chart("column", "Wider generation tariff, with typed and derived expansion costs", "zone",
          ("typed_gbp_per_kw", "derived_gbp_per_kw"), "Generation zone", "£/kW"),
))

DEMAND_EXPANSION_EFFECT = Table(
    "demand_expansion_effect", "What the expansion method does to each zone's half-hourly tariff.", (
    ZONE,
    ZONE_NAME,
    *_effect(tariff, "The tariff"),
), key=("zone",), group=_EFFECT, charts=(
    Chart("column", "Half-hourly tariff, with typed and derived expansion costs", "zone",
          ("typed_gbp_per_kw", "derived_gbp_per_kw"), "Demand zone", "£/kW"),
))

GENERATOR_EXPANSION_EFFECT = Table(
    "generator_expansion_effect", "What the expansion method does to each generator's annual charge.", (
    GENERATOR,
    *_effect(pounds, "The charge"),
), key=("generator",), group=_EFFECT)
# fmt: on

OPTION_OUTPUTS = (
    HVDC_FLOWS,
    BOUNDARY_FLOWS,
    LINK_FACTORS,
    OFFSHORE_TARIFFS,
    LOAD_FACTORS,
    FORECAST_RECONCILIATION,
    SECURITY_FIT,
    SECURED_KM,
    ZONE_SPREADS,
    PROPOSED_ZONES,
    PROPOSED_ZONE_NODES,
    GENERATION_EXPANSION_EFFECT,
    DEMAND_EXPANSION_EFFECT,
    GENERATOR_EXPANSION_EFFECT,
)

"""The optional input tables: links, load factors and the backgrounds' scaling."""

from xlmodel.tables.schema import Column, Kind, Table
from xlmodel.tnuos.declarations.inputs import PLANT_TYPES
from xlmodel.tnuos.methodologies import PEAK_SECURITY, YEAR_ROUND

_LINKS, _LOAD_FACTORS = "HVDC, islands and offshore", "Load factors"
_CIRCUIT = Column("circuit", Kind.NAME, "Circuit", "The circuit.", refers_to="circuits.circuit")
_GENERATOR = Column("generator", Kind.NAME, "Generator", "The generator.", refers_to="generators.generator")

# fmt: off
BACKGROUND_SCALING = Table("background_scaling", "Changes to the share of TEC that runs in a background.", (
    Column("background", Kind.CHOICE, "Background", "The background.", choices=(PEAK_SECURITY, YEAR_ROUND)),
    Column("plant_type", Kind.CHOICE, "Plant type", "A type with no row keeps its usual scaling.",
           choices=PLANT_TYPES),
    Column("fixed_factor", Kind.FRACTION, "Fixed factor",
           "Blank makes the type variable: scaled to meet demand.",
           default=None, header_required=True, paragraph="Table A8.1", decimals=1),
), key=("background", "plant_type"), optional=True, group="Generation")

WINTER_OUTPUT = Table(
    "winter_output", "Metered output in the charging year, which limits a negative charge.", (
    _GENERATOR,
    Column("date", Kind.DATE, "Date", "A day from November to February. It may have several rows."),
    Column("output_mw", Kind.NUMBER, "Output", "The mean output over a settlement period.", "MW",
           minimum=0, paragraph="8.50", decimals=1),
), optional=True, group="Generation")

BOUNDARY_CIRCUITS = Table(
    "boundary_circuits", "Every circuit across each boundary that an HVDC link crosses.", (
    Column("boundary", Kind.NAME, "Boundary", "The boundary's name.", paragraph="5.10"),
    Column("circuit", Kind.NAME, "Circuit", "A circuit that crosses it. List the links too.",
           refers_to="circuits.circuit"),
), key=("boundary", "circuit"), optional=True, group=_LINKS)

LINK_COSTS = Table("link_costs", "The costs that give an HVDC or island link its own expansion factor.", (
    _CIRCUIT,
    Column("treatment", Kind.CHOICE, "Treatment",
           "Its own costs; those costs less the AC network's fixed share; or as 400 kV overhead line.",
           default="own_costs", choices=("own_costs", "pseudo_ac", "onshore_equivalent"),
           paragraph="5.11, Annexes 14.7 and 14.8"),
    Column("cable_cost_gbp", Kind.NUMBER, "Cable cost", "The capital cost of the cable and any line.", "£",
           default=None, minimum=0, paragraph="5.11", decimals=0),
    Column("converter_cost_gbp", Kind.NUMBER, "Converter cost", "Of both stations; 0 for an AC link.", "£",
           default=None, minimum=0, paragraph="5.11", decimals=0),
    Column("converter_share_excluded", Kind.FRACTION, "Converter share excluded",
           "For own costs: the part of the converters that is left out.",
           default=0.0, paragraph="Annex 14.4", decimals=0),
    Column("ac_fixed_share", Kind.FRACTION, "AC fixed share",
           "For pseudo AC: the part of the AC network's value that is not in circuits.",
           default=None, paragraph="Annex 14.7", decimals=0),
    Column("onshore_capacity_mva", Kind.NUMBER, "Onshore capacity",
           "For onshore equivalent: what the same money would build. Blank is the link's own rating.", "MVA",
           default=None, above=0, paragraph="Annex 14.8", decimals=0),
    Column("annuity_factor", Kind.FRACTION, "Annuity factor", "The share of capital recovered each year.",
           default=0.066, paragraph="5.55"),
    Column("overhead_factor", Kind.FRACTION, "Overhead factor", "Yearly overheads as a share of capital.",
           default=0.018, paragraph="4.418"),
), key=("circuit",), optional=True, group=_LINKS)

COUNTER_CORRELATION = Table(
    "counter_correlation", "Radial circuits built smaller than the plant behind them.", (
    _CIRCUIT,
    Column("minimum_demand_mw", Kind.NUMBER, "Minimum demand",
           "The least net demand that the circuit supplies when that plant is off.", "MW",
           minimum=0, paragraph="8.21", decimals=1),
    Column("capacity_mva", Kind.NUMBER, "Capacity built",
           "Blank is the total rating of the circuits between its two sites.", "MVA",
           default=None, above=0, paragraph="8.21", decimals=0),
    Column("tec_mw", Kind.NUMBER, "TEC", "Of the plant that uses it. Blank is all the TEC beyond it.", "MW",
           default=None, above=0, paragraph="8.21", decimals=1),
), key=("circuit",), optional=True, group=_LINKS)

OFFSHORE_NETWORKS = Table("offshore_networks", "Offshore owners' revenue and assets, for local tariffs.", (
    Column("network", Kind.NAME, "Network", "The name that its generators give."),
    Column("revenue_gbp", Kind.NUMBER, "Revenue", "The owner's allowed revenue for the year.", "£",
           minimum=0, paragraph="4.419", decimals=0),
    Column("circuit_value_gbp", Kind.NUMBER, "Circuit value",
           "Cables, converters, reactive compensation and harmonic filters.", "£",
           above=0, paragraph="4.420", decimals=0),
    Column("substation_value_gbp", Kind.NUMBER, "Substation value", "The offshore substation.", "£",
           minimum=0, decimals=0),
    Column("other_value_gbp", Kind.NUMBER, "Other value",
           "Assets whose revenue is not charged locally, such as the onshore substation.", "£",
           minimum=0, decimals=0),
    Column("circuit_rating_mva", Kind.NUMBER, "Circuit rating", "Of all its circuits together.", "MVA",
           above=0, paragraph="4.419", decimals=0),
    Column("substation_rating_mva", Kind.NUMBER, "Substation rating", "Blank is the circuit rating.", "MVA",
           default=None, above=0, decimals=0),
    Column("length_km", Kind.NUMBER, "Length", "Only to show the tariff as an expansion factor.", "km",
           default=None, above=0, decimals=1),
), key=("network",), optional=True, group=_LINKS)

OUTPUT_HISTORY = Table("output_history", "Generators' output in past years, for their load factors.", (
    _GENERATOR,
    Column("year", Kind.INTEGER, "Year", "The financial year, by the April it starts in: 2024 for 2024/25.",
           minimum=1990, maximum=2199),
    Column("output_mwh", Kind.NUMBER, "Output", "The greater of notified and metered output in each period.",
           "MWh", minimum=0, paragraph="8.38", decimals=0),
    Column("tec_mw", Kind.NUMBER, "TEC", "The highest in that year. Blank is its TEC now.", "MW",
           default=None, above=0, paragraph="8.38", decimals=1),
    Column("days", Kind.INTEGER, "Days", "How many days the output covers. Blank is the whole year.",
           default=None, minimum=1, maximum=366, paragraph="8.45"),
), key=("generator", "year"), optional=True, group=_LOAD_FACTORS)

HALF_HOURLY_OUTPUT = Table("half_hourly_output", "Generators' past output, by settlement period.", (
    _GENERATOR,
    Column("date", Kind.DATE, "Date", "The settlement day."),
    Column("period", Kind.INTEGER, "Period", "The settlement period.", minimum=1, maximum=50),
    Column("metered_mwh", Kind.NUMBER, "Metered", "Metered output. An import counts as nothing.", "MWh",
           paragraph="8.38", decimals=3),
    Column("notified_mwh", Kind.NUMBER, "Notified", "The final physical notification, as energy.", "MWh",
           default=None, paragraph="8.38", decimals=3),
    Column("tec_mw", Kind.NUMBER, "TEC", "At the time. Blank is its TEC now.", "MW",
           default=None, above=0, paragraph="8.38", decimals=1),
), key=("generator", "date", "period"), optional=True, group=_LOAD_FACTORS)

GENERIC_LOAD_FACTORS = Table(
    "generic_load_factors", "Each fuel's load factor, for plant with little history.", (
    Column("fuel", Kind.NAME, "Fuel", "A fuel with no row takes the load factor of its plant's history."),
    Column("alf", Kind.FRACTION, "Annual load factor", "The generic figure.", paragraph="8.44", decimals=1),
), key=("fuel",), optional=True, group=_LOAD_FACTORS)

LOAD_FACTOR_FORECASTS = Table("load_factor_forecasts", "Generators' own forecasts, for the hybrid method.", (
    _GENERATOR,
    Column("forecast_alf", Kind.FRACTION, "Forecast load factor", "Used in setting its charge.",
           paragraph="Annex 14.2", decimals=1),
    Column("actual_alf", Kind.FRACTION, "Actual load factor", "Fill it in after the year, to reconcile.",
           default=None, paragraph="Annex 14.2", decimals=1),
), key=("generator",), optional=True, group=_LOAD_FACTORS)
# fmt: on

OPTIONS = (
    BACKGROUND_SCALING,
    WINTER_OUTPUT,
    BOUNDARY_CIRCUITS,
    LINK_COSTS,
    COUNTER_CORRELATION,
    OFFSHORE_NETWORKS,
    OUTPUT_HISTORY,
    HALF_HOURLY_OUTPUT,
    GENERIC_LOAD_FACTORS,
    LOAD_FACTOR_FORECASTS,
)

"""The output tables of every run."""

from xlmodel.tables.schema import Chart, Column, Kind, Table, figures_table
from xlmodel.tnuos.declarations.inputs import PLANT_TYPES
from xlmodel.tnuos.methodologies import PEAK_SECURITY, UNIFORM, YEAR_ROUND


def tariff(name: str, label: str, meaning: str, paragraph: str = "") -> Column:
    return Column(f"{name}_gbp_per_kw", Kind.NUMBER, label, meaning, "£/kW", paragraph=paragraph, decimals=6)


def km(name: str, label: str, meaning: str, paragraph: str = "") -> Column:
    return Column(f"{name}_km", Kind.NUMBER, label, meaning, "km", paragraph=paragraph, decimals=2)


def mw(name: str, label: str, meaning: str, paragraph: str = "") -> Column:
    return Column(f"{name}_mw", Kind.NUMBER, label, meaning, "MW", paragraph=paragraph, decimals=1)


def pounds(name: str, label: str, meaning: str, paragraph: str = "") -> Column:
    return Column(f"{name}_gbp", Kind.NUMBER, label, meaning, "£", paragraph=paragraph, decimals=0)


ZONE = Column("zone", Kind.NAME, "Zone", "The zone.")
ZONE_NAME = Column("name", Kind.TEXT, "Name", "The zone in words.")
GENERATOR = Column("generator", Kind.NAME, "Generator", "The generator.")
CIRCUIT = Column("circuit", Kind.NAME, "Circuit", "The circuit.")
NODE = Column("node", Kind.NAME, "Node", "The node.")
_BACKGROUNDS = (PEAK_SECURITY, YEAR_ROUND, UNIFORM)

# fmt: off
GENERATION_TARIFFS = Table(
    "generation_tariffs", "The elements of the wider generation tariff in each zone.", (
    ZONE,
    ZONE_NAME,
    tariff("peak_security", "Peak Security", "Paid by all but intermittent plant.", "8.33"),
    tariff("year_round_shared", "Year Round shared", "Paid in proportion to the annual load factor.",
           "4.138"),
    tariff("year_round_not_shared", "Year Round not shared",
           "Paid in full, but by load factor for carbon plant in the current methodology.", "4.138"),
    tariff("adjustment", "Adjustment", "Keeps to the cap; in other methodologies, the residual.", "8.51"),
), key=("zone",), group="Tariffs", charts=(
    Chart("stacked", "Wider generation tariff by zone", "zone",
          ("peak_security_gbp_per_kw", "year_round_shared_gbp_per_kw", "year_round_not_shared_gbp_per_kw",
           "adjustment_gbp_per_kw"), "Generation zone", "£/kW"),
))

GENERATOR_CHARGES = Table("generator_charges", "What each generator pays. One that does not pay has zeros.", (
    GENERATOR,
    Column("node", Kind.NAME, "Node", "Where it connects."),
    Column("zone", Kind.NAME, "Zone", "Its generation zone."),
    mw("tec", "TEC", "Its transmission entry capacity, on which local tariffs are paid."),
    mw("chargeable", "Chargeable capacity", "What the wider tariff is paid on.", "8.50"),
    Column("alf", Kind.FRACTION, "Annual load factor", "As used; blank if none is.", paragraph="8.37",
           decimals=1),
    tariff("wider", "Wider", "Its share of its zone's elements, with the adjustment.", "8.53"),
    tariff("local_circuit", "Local circuit", "For the circuits between its site and the MITS.", "Annex 17"),
    tariff("local_substation", "Local substation", "For the substation where it connects.", "Annex 17"),
    tariff("offshore_local", "Offshore local", "For its offshore network, if that is in the case.", "4.419"),
    pounds("annual_charge", "Annual charge", "Negative if the generator is paid."),
), key=("generator",), group="Tariffs")

DEMAND_TARIFFS = Table("demand_tariffs", "The demand and embedded export tariffs in each zone.", (
    ZONE,
    ZONE_NAME,
    tariff("peak_security", "Peak Security", "The Peak Security element.", "8.25"),
    tariff("year_round", "Year Round", "The Year Round element, or that of the only background.", "8.25"),
    tariff("residual", "Residual", "Zero in the current methodology, where the bands pay it.", "8.30"),
    tariff("hh", "Half-hourly", "Paid on demand at Triad.", "8.26"),
    Column("nhh_p_per_kwh", Kind.NUMBER, "Non-half-hourly", "Paid on energy from 4 pm to 7 pm.", "p/kWh",
           decimals=6),
    tariff("embedded_export", "Embedded export", "Paid to embedded generators on export at Triad."),
), key=("zone",), group="Tariffs", charts=(
    Chart("column", "Half-hourly and embedded export tariffs by zone", "zone",
          ("hh_gbp_per_kw", "embedded_export_gbp_per_kw"), "Demand zone", "£/kW"),
    Chart("column", "Non-half-hourly tariff by zone", "zone", ("nhh_p_per_kwh",), "Demand zone", "p/kWh"),
))

BAND_TARIFFS = Table("band_tariffs", "The demand residual in each band, in the current methodology.", (
    Column("band", Kind.NAME, "Band", "The band."),
    Column("gbp_per_site_per_day", Kind.NUMBER, "Daily charge", "For a band with a count of sites.",
           "£/site/day", decimals=6),
    Column("p_per_kwh", Kind.NUMBER, "Unit charge", "For a band without one.", "p/kWh", decimals=6),
    pounds("revenue", "Revenue", "The band's share of the residual."),
), key=("band",), group="Tariffs")

REVENUE = figures_table("revenue", "Who pays the allowed revenue.", (
    pounds("peak_security", "Generation: Peak Security", "From that element.", "8.33"),
    pounds("year_round_shared", "Generation: Year Round shared", "From that element.", "8.47"),
    pounds("year_round_not_shared", "Generation: Year Round not shared", "From that element.", "4.138"),
    pounds("adjustment", "Generation: adjustment or residual", "From the flat element.", "8.51"),
    pounds("local_circuit", "Generation: local circuits", "From onshore local circuit tariffs.", "8.18"),
    pounds("local_substation", "Generation: local substations", "From local substation tariffs.", "8.17"),
    pounds("offshore_networks", "Generation: offshore networks in the case", "From their tariffs.", "4.419"),
    pounds("other_offshore", "Generation: other offshore local revenue", "As given in the settings."),
    pounds("generation", "Total from generation", "The sum of the above."),
    pounds("demand_locational", "Demand: locational", "From the locational part of demand tariffs.", "8.26"),
    pounds("embedded_export", "Demand: embedded export", "Paid to embedded generators, so negative."),
    pounds("demand_residual", "Demand: residual", "From the bands, or the residual on gross peak.", "8.30"),
    pounds("demand", "Total from demand", "The sum of those three."),
    pounds("total", "Total recovered", "From generation and demand."),
    pounds("generation_limit", "Limit on generation's wider and pre-existing charges", "Set by the cap."),
), group="Tariffs")

GENERATION_ZONAL_KM = Table("generation_zonal_km", "Each generation zone's marginal km, and their sharing.", (
    ZONE,
    ZONE_NAME,
    km("peak_security", "Peak Security", "Its nodes' wider km, weighted by their generation.", "8.12"),
    km("year_round", "Year Round", "The same for Year Round, or the only background.", "8.12"),
    km("boundary", "Boundary length", "Year Round km less those of the next zone.", "4.128"),
    mw("low_carbon", "Low-carbon TEC", "In and behind the zone.", "4.130"),
    mw("carbon", "Carbon TEC", "In and behind the zone.", "4.130"),
    Column("sharing_factor", Kind.FRACTION, "Sharing factor", "The shared part of the boundary.",
           paragraph="4.138", decimals=1),
    km("shared", "Shared", "Summed over the boundaries on the way to the centre.", "4.138"),
    km("not_shared", "Not shared", "The rest of the Year Round km.", "4.138"),
    km("re_referencing", "Re-referencing", "Added to the km that are not shared, in the status quo.", "8.48"),
), key=("zone",), group="Workings")

DEMAND_ZONAL_KM = Table("demand_zonal_km", "Each demand zone's marginal km.", (
    ZONE,
    ZONE_NAME,
    km("peak_security", "Peak Security", "Minus its nodes' km, weighted by their demand.", "8.25"),
    km("year_round", "Year Round", "The same for Year Round, or the only background.", "8.25"),
    km("re_referencing", "Re-referencing", "Added to the Year Round km, in the status quo.", "8.48"),
), key=("zone",), group="Workings")

NODAL_KM = Table("nodal_km", "What 1 MW more generation at each node adds to the network's MWkm.", (
    NODE,
    Column("mits", Kind.FLAG, "MITS", "Whether its site is on the main system.", paragraph="8.20"),
    km("peak_security", "Peak Security", "Over the circuits tagged Peak Security.", "8.10"),
    km("wider_peak_security", "Wider Peak Security", "Leaving out its own local circuits.", "8.18"),
    km("year_round", "Year Round", "Over the circuits tagged Year Round; all, with one background.", "8.10"),
    km("wider_year_round", "Wider Year Round", "Leaving out its own local circuits.", "8.18"),
    km("local", "Local", "Over its own local circuits, at local expansion factors.", "8.18"),
    tariff("local_circuit", "Local circuit tariff", "What a generator here pays for them.", "Annex 17"),
), key=("node",), group="Workings")

CIRCUIT_FLOWS = Table("circuit_flows", "The flow on each circuit, positive away from its from node.", (
    CIRCUIT,
    mw("peak_security", "Peak Security", "Blank in a methodology with one background.", "8.6"),
    mw("year_round", "Year Round", "Or the flow in the only background.", "8.6"),
    Column("background", Kind.CHOICE, "Background", "The one that it is tagged to.", choices=_BACKGROUNDS,
           paragraph="8.7"),
    km("expanded", "Expanded length", "Its length as km of 400 kV overhead line.", "4.418"),
), key=("circuit",), group="Workings")

SCALING_FACTORS = Table(
    "scaling_factors", "The share of each plant type's TEC that runs in each background.", (
    Column("plant_type", Kind.CHOICE, "Plant type", "The plant type.", choices=PLANT_TYPES),
    mw("tec", "TEC", "Of all plant of the type."),
    Column("peak_security", Kind.FRACTION, "Peak Security", "Blank in a methodology with one background.",
           paragraph="8.4"),
    Column("year_round", Kind.FRACTION, "Year Round", "Or the factor in the only background.",
           paragraph="8.4"),
), key=("plant_type",), group="Workings")
# fmt: on

OUTPUTS = (
    GENERATION_TARIFFS,
    GENERATOR_CHARGES,
    DEMAND_TARIFFS,
    BAND_TARIFFS,
    REVENUE,
    GENERATION_ZONAL_KM,
    DEMAND_ZONAL_KM,
    NODAL_KM,
    CIRCUIT_FLOWS,
    SCALING_FACTORS,
)

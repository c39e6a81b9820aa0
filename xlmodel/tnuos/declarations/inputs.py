"""The input tables that most cases have."""

from xlmodel.tables.schema import MOST_NODES, Column, Kind, Table

PLANT_TYPES = (
    "intermittent",
    "nuclear",
    "interconnector",
    "hydro",
    "pumped_storage",
    "peaking",
    "conventional",
)

# fmt: off
NODES = Table("nodes", "The busbars of the network, with their demand and zones.", (
    Column("node", Kind.NAME, "Node", "The node's name."),
    Column("site", Kind.NAME, "Site", "The substation that it is in. Blank is the node itself.",
           default=None),
    Column("demand_mw", Kind.NUMBER, "Demand", "Net demand at peak; negative where the node exports.", "MW",
           decimals=1),
    Column("generation_zone", Kind.NAME, "Generation zone", "The zone of any generator here.",
           refers_to="generation_zones.zone"),
    Column("demand_zone", Kind.NAME, "Demand zone", "The zone of any demand here.",
           refers_to="demand_zones.zone"),
    Column("latitude", Kind.NUMBER, "Latitude", "Degrees north, for maps.", default=None,
           minimum=-90, maximum=90, decimals=4),
    Column("longitude", Kind.NUMBER, "Longitude", "Degrees east, for maps.", default=None,
           minimum=-180, maximum=180, decimals=4),
    Column("mits", Kind.FLAG, "MITS",
           "Whether the site is on the main interconnected system. Blank lets its circuits decide.",
           default=None, paragraph="8.20"),
), key=("node",), most_rows=MOST_NODES, group="Network")

CIRCUITS = Table("circuits", "The lines, cables, transformers and HVDC links between nodes.", (
    Column("circuit", Kind.NAME, "Circuit", "The circuit's name."),
    Column("from_node", Kind.NAME, "From node", "Flow is positive away from here.", refers_to="nodes.node"),
    Column("to_node", Kind.NAME, "To node", "The other end.", refers_to="nodes.node"),
    Column("kind", Kind.CHOICE, "Kind", "An AC cable is a line.", choices=("line", "transformer", "hvdc")),
    Column("voltage_kv", Kind.NUMBER, "Voltage", "Chooses the expansion factors.", "kV", above=0),
    Column("owner", Kind.NAME, "Owner", "Chooses an owner's own expansion factors, if any.", default=None),
    Column("x_pct", Kind.NUMBER, "Reactance",
           "On a base of 100 MVA. Leave an HVDC link's blank to have it solved for the desired flow.", "%",
           default=None, header_required=True, above=0, paragraph="5.9", decimals=4),
    Column("ohl_km", Kind.NUMBER, "Overhead line", "The length overhead; 0 if none.", "km",
           minimum=0, decimals=2),
    Column("cable_km", Kind.NUMBER, "Cable", "The length underground or under the sea; 0 if none.", "km",
           minimum=0, decimals=2),
    Column("rating_mva", Kind.NUMBER, "Rating",
           "Needed for a circuit on a boundary, with link costs or with counter-correlation.", "MVA",
           default=None, minimum=0, decimals=0),
    Column("expansion_factor", Kind.NUMBER, "Expansion factor",
           "The circuit's own factor, in place of both generic ones.", default=None, minimum=0,
           paragraph="5.11"),
    Column("local_ohl_factor", Kind.NUMBER, "Local overhead factor",
           "Replaces the overhead factor in local charges only.", default=None, minimum=0,
           paragraph="Annex 17"),
    Column("share_without_redundancy", Kind.FRACTION, "Share without redundancy",
           "The part of an island link's length that is divided by the security factor. Blank is none.",
           default=None, paragraph="6.74", decimals=0),
    Column("desired_flow_mw", Kind.NUMBER, "Desired flow",
           "An HVDC link's Year Round flow, in place of the one that its boundaries give.", "MW",
           default=None, paragraph="5.10", decimals=1),
), key=("circuit",), group="Network")

EXPANSION_FACTORS = Table(
    "expansion_factors", "The cost of a km of circuit, relative to 400 kV overhead line.", (
    Column("voltage_kv", Kind.NUMBER, "Voltage", "The circuits' voltage.", "kV", above=0),
    Column("owner", Kind.NAME, "Owner", "Blank is every owner without a row of its own.", default=None),
    Column("ohl_factor", Kind.NUMBER, "Overhead factor", "For overhead line.", minimum=0, paragraph="4.418"),
    Column("cable_factor", Kind.NUMBER, "Cable factor", "For cable.", minimum=0, paragraph="4.418"),
), key=("voltage_kv", "owner"), group="Network")

GENERATORS = Table("generators", "Power stations, storage and interconnectors.", (
    Column("generator", Kind.NAME, "Generator", "The generator's name."),
    Column("node", Kind.NAME, "Node", "Where it connects.", refers_to="nodes.node"),
    Column("plant_type", Kind.CHOICE, "Plant type", "Sets its output in each background.",
           choices=PLANT_TYPES, paragraph="8.4"),
    Column("fuel", Kind.NAME, "Fuel", "Chooses its generic load factor. Blank is its plant type.",
           default=None, paragraph="8.44"),
    Column("carbon_class", Kind.CHOICE, "Carbon class", "Sets how far the network is shared.",
           choices=("carbon", "low_carbon"), paragraph="4.130"),
    Column("tec_mw", Kind.NUMBER, "TEC", "Transmission entry capacity.", "MW", minimum=0, decimals=1),
    Column("alf", Kind.FRACTION, "Annual load factor",
           "Blank takes it from the generator's history, or else from its fuel.",
           default=None, paragraph="8.37", decimals=1),
    Column("connection_kv", Kind.NUMBER, "Connection voltage",
           "Chooses the local substation tariff. Needed if the generator pays.", "kV",
           default=None, header_required=True, above=0),
    Column("substation_redundancy", Kind.FLAG, "Substation redundancy",
           "Whether the connection has redundancy. Needed if the generator pays.",
           default=None, header_required=True),
    Column("chargeable", Kind.FLAG, "Chargeable",
           "False keeps it in the load flow but charges it nothing. An interconnector never pays.",
           default=True),
    Column("offshore_network", Kind.NAME, "Offshore network", "The network that brings its power ashore.",
           default=None, refers_to="offshore_networks.network", paragraph="4.419"),
), key=("generator",), group="Generation")

GENERATION_ZONES = Table("generation_zones", "The generation zones, and the path from each to the centre.", (
    Column("zone", Kind.NAME, "Zone", "The zone's number or code."),
    Column("name", Kind.TEXT, "Name", "The zone in words.", default=None),
    Column("next_zone", Kind.NAME, "Next zone", "The neighbour toward the centre; blank at the centre.",
           default=None, header_required=True, refers_to="generation_zones.zone", paragraph="4.126"),
    Column("sharing_factor", Kind.FRACTION, "Sharing factor",
           "The shared part of the zone's boundary. Blank works it out from the plant behind it.",
           default=None, paragraph="4.138"),
), key=("zone",), most_rows=5000, group="Generation")

LOCAL_SUBSTATION_TARIFFS = Table("local_substation_tariffs", "The tariff for each kind of substation.", (
    Column("voltage_kv", Kind.NUMBER, "Voltage", "The connection voltage.", "kV", above=0),
    Column("from_mw", Kind.NUMBER, "From", "The least paying TEC at the site for this row to apply.", "MW",
           minimum=0),
    Column("redundancy", Kind.FLAG, "Redundancy", "Whether the connection has redundancy."),
    Column("gbp_per_kw", Kind.NUMBER, "Tariff", "The local substation tariff.", "£/kW",
           minimum=0, paragraph="Annex 17", decimals=6),
), key=("voltage_kv", "from_mw", "redundancy"), group="Generation")

DEMAND_ZONES = Table("demand_zones", "The demand zones, and the volumes that each is charged on.", (
    Column("zone", Kind.NAME, "Zone", "The zone's number or code."),
    Column("name", Kind.TEXT, "Name", "The zone in words.", default=None),
    Column("gross_peak_mw", Kind.NUMBER, "Gross peak", "All demand at Triad.", "MW", minimum=0, decimals=1),
    Column("gross_hh_mw", Kind.NUMBER, "Gross half-hourly", "The part that is metered half-hourly.", "MW",
           minimum=0, decimals=1),
    Column("nhh_twh", Kind.NUMBER, "Non-half-hourly energy",
           "The rest's energy from 4 pm to 7 pm in the year.",
           "TWh", minimum=0, decimals=4),
    Column("embedded_export_mw", Kind.NUMBER, "Embedded export", "Embedded generators' export at Triad.",
           "MW",
           minimum=0, decimals=1),
), key=("zone",), group="Demand")

DEMAND_BANDS = Table("demand_bands", "The bands that pay the residual. The current methodology needs them.", (
    Column("band", Kind.NAME, "Band", "The band's name."),
    Column("consumption_gwh", Kind.NUMBER, "Consumption", "Sets the band's share of the residual.", "GWh",
           minimum=0, decimals=1),
    Column("site_count", Kind.NUMBER, "Sites", "How many sites pay. Blank charges the band by the kWh.",
           default=None, header_required=True, above=0, decimals=0),
), key=("band",), optional=True, group="Demand")
# fmt: on

INPUTS = (
    NODES,
    CIRCUITS,
    EXPANSION_FACTORS,
    GENERATORS,
    GENERATION_ZONES,
    LOCAL_SUBSTATION_TARIFFS,
    DEMAND_ZONES,
    DEMAND_BANDS,
)

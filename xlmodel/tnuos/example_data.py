"""The example's places and plant. The zones' names are NESO's; every other name and figure is invented."""

# fmt: off
# Name, and the next zone toward the centre.
GENERATION_ZONES = (
    ("North Scotland", 3), ("East Aberdeenshire", 1), ("Western Highlands", 5), ("Skye and Lochalsh", 3),
    ("Eastern Grampian and Tayside", 9), ("Central Grampian", 8), ("Argyll", 8), ("The Trossachs", 9),
    ("Stirlingshire and Fife", 10), ("South West Scotland", 12), ("Lothian and Borders", 12),
    ("Solway and Cheviot", 13), ("North East England", 15), ("North Lancashire and The Lakes", 15),
    ("South Lancashire, Yorkshire and Humber", 16), ("North Midlands and North Wales", 18),
    ("South Lincolnshire and North Norfolk", 18), ("Mid Wales and The Midlands", None),
    ("Anglesey and Snowdon", 16), ("Pembrokeshire", 21), ("South Wales & Gloucester", 18), ("Cotswold", 25),
    ("Central London", 24), ("Essex and Kent", 18), ("Oxfordshire, Surrey and Sussex", 18),
    ("Somerset and Wessex", 25), ("West Devon and Cornwall", 26),
)

# Name, and embedded export in MW.
DEMAND_ZONES = (
    ("Northern Scotland", 700), ("Southern Scotland", 650), ("Northern", 300), ("North West", 400),
    ("Yorkshire", 800), ("N Wales & Mersey", 500), ("East Midlands", 500), ("Midlands", 300),
    ("Eastern", 650),
    ("South Wales", 350), ("South East", 350), ("London", 100), ("Southern", 400), ("South Western", 250),
)

# Name, latitude, longitude, generation zone, demand zone, kV, demand in MW, and the earlier sites that it
# has a double circuit to.
SITES = (
    ("Northwick", 58.45, -3.45, 1, 1, 275, 60, ()),
    ("Glenarrow", 57.50, -4.50, 1, 1, 400, 200, ("Northwick",)),
    ("Speyfold", 57.50, -3.00, 1, 1, 400, 160, ("Glenarrow",)),
    ("Donmarnock", 57.20, -2.40, 1, 1, 400, 380, ("Speyfold",)),
    ("Buchanlea", 57.48, -1.90, 2, 1, 400, 90, ("Speyfold", "Donmarnock")),
    ("Inverlarig", 57.10, -4.70, 3, 1, 400, 60, ("Glenarrow",)),
    ("Kylemorran", 57.28, -5.70, 4, 1, 132, 30, ("Inverlarig",)),
    ("Tummelby", 56.72, -3.95, 5, 1, 400, 60, ("Inverlarig",)),
    ("Taybrook", 56.55, -3.00, 5, 1, 275, 320, ("Donmarnock",)),
    ("Lyonross", 56.48, -4.35, 6, 1, 132, 30, ()),
    ("Awemouth", 56.30, -5.20, 7, 1, 275, 60, ()),
    ("Lomondry", 56.25, -4.70, 8, 1, 275, 40, ("Lyonross", "Awemouth")),
    ("Forthwell", 56.05, -3.90, 9, 2, 400, 450, ("Tummelby", "Lomondry")),
    ("Fifeholm", 56.15, -3.30, 9, 2, 400, 450, ("Taybrook", "Forthwell")),
    ("Clydemuir", 55.80, -4.20, 10, 2, 400, 1300, ("Forthwell",)),
    ("Largsay", 55.70, -4.85, 10, 2, 400, 300, ("Clydemuir",)),
    ("Carrickfell", 55.30, -4.40, 10, 2, 275, 150, ("Largsay",)),
    ("Pentlaw", 55.90, -3.20, 11, 2, 400, 800, ("Fifeholm", "Clydemuir")),
    ("Lammerhaven", 55.93, -2.45, 11, 2, 400, 80, ("Pentlaw",)),
    ("Tweedsyke", 55.45, -3.60, 11, 2, 400, 70, ("Clydemuir",)),
    ("Solwath", 55.03, -3.05, 12, 2, 400, 150, ("Tweedsyke",)),
    ("Cheviotlee", 55.60, -2.35, 12, 2, 400, 90, ("Lammerhaven",)),
    ("Tynewold", 55.00, -1.70, 13, 3, 400, 1300, ("Cheviotlee",)),
    ("Teeswick", 54.58, -1.25, 13, 3, 400, 1150, ("Tynewold",)),
    ("Fellthwaite", 54.60, -2.85, 14, 4, 400, 450, ("Solwath",)),
    ("Lunesand", 54.03, -2.80, 14, 4, 400, 350, ("Fellthwaite",)),
    ("Ribbleshaw", 53.75, -2.70, 15, 4, 400, 1100, ("Lunesand",)),
    ("Irwellby", 53.50, -2.25, 15, 4, 400, 2000, ("Ribbleshaw",)),
    ("Ousethorpe", 53.75, -1.00, 15, 5, 400, 700, ("Teeswick",)),
    ("Airegarth", 53.80, -1.60, 15, 5, 400, 1500, ("Ousethorpe", "Irwellby")),
    ("Humberly", 53.62, -0.28, 15, 5, 400, 650, ("Ousethorpe",)),
    ("Deemarsh", 53.20, -3.05, 16, 6, 400, 2250, ("Irwellby",)),
    ("Sheafley", 53.35, -1.50, 16, 5, 400, 950, ("Airegarth",)),
    ("Trentholme", 53.30, -0.80, 16, 7, 400, 800, ("Ousethorpe", "Humberly", "Sheafley")),
    ("Penwyrn", 53.12, -4.15, 19, 6, 400, 200, ("Deemarsh",)),
    ("Llanforyn", 53.35, -4.45, 19, 6, 400, 90, ("Penwyrn",)),
    ("Fenbourne", 52.92, -0.25, 17, 7, 400, 700, ("Trentholme",)),
    ("Washbeck", 52.72, 0.22, 17, 9, 400, 700, ("Fenbourne",)),
    ("Soarcote", 52.85, -1.25, 18, 7, 400, 2000, ("Sheafley", "Trentholme")),
    ("Wrekinford", 52.62, -2.55, 18, 8, 400, 1300, ("Deemarsh",)),
    ("Ardenwick", 52.48, -1.85, 18, 8, 400, 2800, ("Soarcote", "Wrekinford")),
    ("Nenebury", 52.22, -0.45, 18, 7, 400, 1100, ("Trentholme", "Soarcote")),
    ("Yaremere", 52.58, 1.25, 18, 9, 400, 850, ("Washbeck",)),
    ("Aldersea", 52.18, 1.45, 18, 9, 400, 650, ("Yaremere",)),
    ("Cleddwyn", 51.70, -4.95, 20, 10, 400, 200, ()),
    ("Aberlliw", 51.70, -3.90, 21, 10, 400, 700, ("Cleddwyn",)),
    ("Uskmoor", 51.58, -3.00, 21, 10, 400, 950, ("Aberlliw",)),
    ("Severnleigh", 51.85, -2.25, 21, 14, 400, 900, ("Ardenwick", "Uskmoor")),
    ("Woldcombe", 51.58, -2.00, 22, 13, 400, 900, ("Severnleigh",)),
    ("Leaminster", 51.72, -0.05, 24, 9, 400, 2500, ("Nenebury", "Washbeck")),
    ("Crouchham", 51.58, 0.55, 24, 9, 400, 1500, ("Aldersea", "Leaminster")),
    ("Fleetgate", 51.52, -0.12, 23, 12, 400, 4000, ("Leaminster",)),
    ("Medhurst", 51.40, 0.68, 24, 11, 400, 1200, ("Crouchham", "Fleetgate")),
    ("Romstead", 51.08, 0.95, 24, 11, 400, 700, ("Medhurst",)),
    ("Isisford", 51.65, -1.25, 25, 13, 400, 1300, ("Nenebury", "Woldcombe")),
    ("Weymead", 51.35, -0.50, 25, 11, 400, 1000, ("Fleetgate",)),
    ("Loddonhay", 51.30, -1.05, 25, 13, 400, 1300, ("Isisford", "Weymead")),
    ("Downsfold", 50.95, -0.20, 25, 11, 400, 900, ("Romstead",)),
    ("Solentry", 50.92, -1.40, 26, 13, 400, 1400, ("Loddonhay", "Downsfold")),
    ("Quantoft", 51.15, -3.10, 26, 14, 400, 500, ("Woldcombe",)),
    ("Chesilby", 50.72, -2.50, 26, 13, 400, 450, ("Solentry",)),
    ("Exwater", 50.75, -3.45, 26, 14, 400, 450, ("Quantoft", "Chesilby")),
    ("Tamarton", 50.45, -4.20, 27, 14, 400, 400, ("Exwater",)),
    ("Trevannow", 50.40, -4.90, 27, 14, 400, 350, ("Tamarton",)),
)

# Words for a generator's name, plant type, carbon class and generic load factor.
FUELS = {
    "Onshore wind": ("wind farm", "intermittent", "low_carbon", 0.36),
    "Offshore wind": ("offshore wind", "intermittent", "low_carbon", 0.47),
    "Solar": ("solar park", "intermittent", "low_carbon", 0.11),
    "Nuclear": ("nuclear", "nuclear", "low_carbon", 0.68),
    "Hydro": ("hydro", "hydro", "low_carbon", 0.38),
    "CCGT": ("CCGT", "conventional", "carbon", 0.42),
    "Biomass": ("biomass", "conventional", "carbon", 0.55),
    "OCGT": ("OCGT", "peaking", "carbon", 0.02),
    "Pumped storage": ("pumped storage", "pumped_storage", "carbon", 0.10),
    "Battery": ("battery", "pumped_storage", "carbon", 0.06),
    "Interconnector": ("interconnector", "interconnector", "carbon", None),
}

# For each fuel: the site, TEC in MW, and the km of any spur to a substation of the generator's own.
PLANT = {
    "Onshore wind": (
        ("Northwick", 220, 14), ("Glenarrow", 280, 22), ("Speyfold", 240, 18), ("Donmarnock", 120, 11),
        ("Inverlarig", 260, 16), ("Kylemorran", 70, 24), ("Tummelby", 180, 9), ("Lyonross", 40, 7),
        ("Awemouth", 190, 31), ("Fifeholm", 60, 6), ("Clydemuir", 520, 12), ("Largsay", 150, 8),
        ("Carrickfell", 760, 19), ("Lammerhaven", 320, 10), ("Tweedsyke", 680, 7), ("Solwath", 210, 21),
        ("Cheviotlee", 140, 13), ("Wrekinford", 110, 35), ("Aberlliw", 230, 15),
    ),
    "Offshore wind": (
        ("Speyfold", 1400, 0), ("Taybrook", 1000, 0), ("Lammerhaven", 450, 0), ("Teeswick", 1800, 0),
        ("Lunesand", 1500, 0), ("Humberly", 3800, 0), ("Deemarsh", 800, 0), ("Fenbourne", 1400, 0),
        ("Yaremere", 1100, 0), ("Aldersea", 1700, 0), ("Medhurst", 900, 0), ("Downsfold", 400, 0),
    ),
    "Solar": (("Trentholme", 480, 5), ("Nenebury", 350, 8), ("Woldcombe", 140, 4), ("Trevannow", 100, 9)),
    "Nuclear": (
        ("Lammerhaven", 1200, 0), ("Teeswick", 1100, 0), ("Lunesand", 2300, 3), ("Aldersea", 1200, 0),
    ),
    "Hydro": (
        ("Glenarrow", 220, 0), ("Inverlarig", 300, 0), ("Kylemorran", 20, 0), ("Tummelby", 160, 0),
        ("Lyonross", 70, 0), ("Lomondry", 150, 4),
    ),
    "CCGT": (
        ("Buchanlea", 1150, 0), ("Irwellby", 900, 0), ("Humberly", 4600, 0), ("Deemarsh", 2200, 0),
        ("Trentholme", 4400, 0), ("Fenbourne", 1700, 6), ("Washbeck", 1200, 0), ("Soarcote", 1700, 0),
        ("Nenebury", 1100, 0), ("Cleddwyn", 2200, 0), ("Uskmoor", 1400, 0), ("Severnleigh", 1200, 8),
        ("Leaminster", 1100, 0), ("Crouchham", 1600, 0), ("Medhurst", 3400, 0), ("Isisford", 1450, 0),
        ("Downsfold", 420, 17), ("Solentry", 1100, 0), ("Tamarton", 900, 0), ("Fleetgate", 400, 0),
        ("Quantoft", 1300, 0), ("Airegarth", 1500, 0), ("Teeswick", 850, 0),
    ),
    "Biomass": (("Forthwell", 120, 0), ("Tynewold", 400, 11), ("Ousethorpe", 2600, 0)),
    "OCGT": (("Ousethorpe", 600, 0), ("Aberlliw", 300, 0), ("Yaremere", 300, 0), ("Trevannow", 140, 0)),
    "Pumped storage": (("Inverlarig", 300, 20), ("Awemouth", 440, 8), ("Penwyrn", 2000, 11)),
    "Battery": (
        ("Speyfold", 300, 0), ("Forthwell", 400, 0), ("Clydemuir", 500, 0), ("Pentlaw", 300, 0),
        ("Sheafley", 700, 0), ("Ardenwick", 800, 0), ("Llanforyn", 120, 0), ("Woldcombe", 300, 0),
        ("Crouchham", 600, 0), ("Loddonhay", 400, 0), ("Exwater", 200, 0), ("Irwellby", 600, 0),
    ),
    "Interconnector": (
        ("Carrickfell", 500, 0), ("Tynewold", 1400, 0), ("Deemarsh", 500, 0), ("Fenbourne", 1400, 0),
        ("Medhurst", 1000, 0), ("Romstead", 3000, 0), ("Solentry", 1000, 0),
    ),
}

# Load factors from 2020/21, or from the first whole year, to 2024/25.
HISTORY = {
    "Glenarrow wind farm": (0.37, 0.31, 0.39, 0.35, 0.33),
    "Lunesand nuclear": (0.71, 0.52, 0.78, 0.66, 0.74),
    "Buchanlea CCGT": (0.44, 0.51, 0.47, 0.36, 0.29),
    "Cleddwyn CCGT": (0.66, 0.72, 0.69, 0.58, 0.55),
    "Taybrook offshore wind": (0.41, 0.49, 0.46, 0.48),
    "Ardenwick battery": (0.05, 0.08),
}

# The sites north of each boundary that the HVDC link crosses are those of the zones up to this one.
BOUNDARIES = {"Border": 12, "Upper North": 14}

# Name, consumption in GWh, and sites.
BANDS = (
    ("Domestic", 95_000, 29_500_000), ("Small business 1", 8_500, 1_500_000),
    ("Small business 2", 22_000, 650_000),
    ("Low voltage 1", 17_500, 150_000), ("Low voltage 2", 24_000, 65_000), ("High voltage 1", 15_000, 15_000),
    ("High voltage 2", 33_000, 6_500), ("Extra high voltage 1", 6_000, 630),
    ("Extra high voltage 2", 16_000, 270),
    ("Transmission", 4_700, 70), ("Unmetered", 2_400, None),
)

# kV, from MW, and the tariffs in £/kW without and with redundancy.
SUBSTATION_TARIFFS = (
    (132, 0, 0.40, 0.85), (275, 0, 0.17, 0.37), (275, 1320, 0.50, 0.78), (400, 0, 0.12, 0.26),
    (400, 1320, 0.35, 0.53),
)
# fmt: on

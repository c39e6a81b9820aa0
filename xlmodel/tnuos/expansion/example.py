"""An illustrative case. Every figure is invented: the transmission owners' own are confidential."""

from __future__ import annotations

import pandas as pd

from xlmodel.tables.model import Draft
from xlmodel.tnuos.expansion import inputs

_NEW, _MORE, _LIFE, _SUBSTATION = "new_circuit", "reinforcement", "life_extension", "substation"
_OHL, _CABLE = "overhead_line", "cable"

_PROJECTS = (
    ("Ashby new line", 2015, _NEW, 400, _OHL, 49e6, 62, None, 3100, None, 50),
    ("Birkdale tunnel", 2016, _NEW, 400, _CABLE, 56e6, 12, None, 2200, None, 45),
    ("Corrie wind spur", 2016, _NEW, 132, _OHL, 7.4e6, 34, None, 350, None, 45),
    ("Denholm reconductoring", 2017, _MORE, 400, _OHL, 44e6, 85, 2200, 3100, 12, 45),
    ("Eskdale new line", 2018, _NEW, 275, _OHL, 25e6, 41, None, 1600, None, 50),
    ("Fenwick transformers", 2018, _SUBSTATION, 400, _OHL, 24e6, None, 1100, 2200, None, None),
    ("Garth refurbishment", 2019, _LIFE, 400, _OHL, 27e6, 70, 2800, 2800, 8, 38),
    ("Holme river crossing", 2019, _NEW, 275, _CABLE, 17e6, 5.5, None, 1100, None, 45),
    ("Islay Road cable", 2020, _NEW, 132, _CABLE, 12e6, 9, None, 240, None, 45),
    ("Jura Moor new line", 2021, _NEW, 400, _OHL, 58e6, 48, None, 3300, None, 50),
    ("Kelby reconductoring", 2022, _MORE, 275, _OHL, 26e6, 52, 1000, 1500, None, None),
    ("Lorn rebuild", 2023, _MORE, 132, _OHL, 6.1e6, 28, 180, 380, 5, 45),
    ("Marston reconductoring", 2024, _MORE, 400, _OHL, 60e6, 100, 2000, 3000, 10, 45),
    ("Norley new line", 2025, _NEW, 400, _OHL, 104e6, 74, None, 3400, None, 50),
    ("Norley new line", 2025, _NEW, 400, _CABLE, 38e6, 4, None, 3400, None, 45),
    ("Oxcombe substation", 2025, _SUBSTATION, 400, _OHL, 52e6, None, 0, 2200, None, None),
    ("Penrose refurbishment", 2026, _LIFE, 400, _OHL, 47e6, 90, 2600, 2600, 6, 40),
    ("Quarrie switchgear", 2026, _SUBSTATION, 275, _OHL, 11e6, None, 900, 1400, 10, 45),
    ("Redmire reconductoring", 2027, _MORE, 400, _OHL, 51e6, 66, 2300, 3400, 15, 45),
    ("Strone new line", 2027, _NEW, 132, _OHL, 14e6, 40, None, 380, None, 45),
    ("Thorne quadrature boosters", 2028, _SUBSTATION, 400, _OHL, 41e6, None, 2000, 2750, 20, 45),
    ("Ulverby new line", 2028, _NEW, 400, _OHL, 91e6, 55, None, 3400, None, 50),
    ("Varley refurbishment", 2029, _LIFE, 275, _OHL, 18e6, 45, 1200, 1200, 7, 37),
    ("Wexcombe reconductoring", 2029, _MORE, 400, _OHL, 69e6, 80, 2400, 3500, 9, 45),
)
_INDEX = (
    100,
    101.2,
    103.9,
    106.2,
    108,
    108.9,
    113,
    122.8,
    129.7,
    133.9,
    138.4,
    141.9,
    144.7,
    147.6,
    150.6,
    153.6,
)
_STARTING_VALUES = ((400, 18.0, 184.0, 38), (275, 21.5, 206.0, 21), (132, 52.0, 405.0, 16))
_BASKET = (
    (400, _OHL, _NEW, 220),
    (400, _OHL, _MORE, 780),
    (400, _OHL, _LIFE, 510),
    (275, _OHL, _NEW, 40),
    (275, _OHL, _MORE, 190),
    (275, _OHL, _LIFE, 130),
    (132, _OHL, _NEW, 160),
    (132, _OHL, _MORE, 120),
    (400, _CABLE, _NEW, 35),
    (275, _CABLE, _NEW, 12),
    (132, _CABLE, _NEW, 28),
)


def example() -> Draft:
    projects = [(f"Illustrative: {name}", *figures) for name, *figures in _PROJECTS]
    rows = (projects, list(enumerate(_INDEX, 2015)), _STARTING_VALUES, _BASKET)
    tables = {
        table.name: pd.DataFrame(content, columns=[column.name for column in table.columns])
        for table, content in zip(inputs.INPUTS, rows, strict=True)
    }
    settings = {"expansion_method": "cmp375", "expansion_first_year": 2025, "expansion_year": 2030}
    return Draft("expansion", settings, tables)

"""A small invented edition of NESO's files, and the user's tables that go with it."""

import csv

from openpyxl import Workbook

from xlmodel.files.importers.etys.case import import_etys

LINE = ["Node 1", "Node 2", "OHL Length (km)", "Cable Length (km)", "X (% on 100 MVA)", "Winter Rating (MVA)"]
TRANSFORMER = ["Node1", "Node2", "R (% on 100MVA)", "X (% on 100MVA)", "Rating (MVA)"]


def appendix_b():
    """Each sheet's title, headings and rows."""
    return {
        "B-1-1a": [
            ["Index of Substation Codes"],
            ["Site Code", "Site Name", "Voltage (kV)"],
            ["NORT", "NORTHWICK", 400],
            ["GLEN", "GLEN MOR WIND FARM", 132],
            ["MIDD", "MIDDLEHAM", 400],
            ["SOUT", "SOUTHOVER", 400],
            ["EAST", "EASTLING", 400],
        ],
        "B-2-1a": [
            ["SHE Transmission Circuits for 2030/31"],
            LINE,
            ["GLEN1-", "NORT1-", 30, 2, 7.5, 150],
            ["NORT1-", "NORT1Q", 0, 1, 0, 9999],
        ],
        "B-2-1c": [
            ["NGET Circuits for 2030/31"],
            LINE,
            ["NORT41", "MIDD41", 200, 0, 4, 2000],
            ["NORT41", "MIDD41", 210, 0, 4.4, 1500],
            ["MIDD41", "SOUT41", 100, 5, 2, 2500],
            ["SOUT41", "SOUT41", 0, 0, 0.1, 2500],
            ["LOST11", "LOST12", 3, 0, 0.5, 100],
        ],
        "B-2-1d": [
            ["OFTO Transmission Circuits for 2030/31"],
            ["OFTO", "Station", *LINE],
            ["Sandbank Link", "Sandbank Offshore Wind Farm", "SAND21", "SOUT41", 0, 60, "TBC", 400],
        ],
        "B-2-2c": [
            ["NGET Circuit Changes 2031/32 to 2033/34"],
            [*LINE[:2], "Year", "Status", *LINE[2:]],
            ["MIDD41", "NORT41", 2031, "Change", 210, 0, 4.2, 3000],
            ["MIDD41", "EAST41", 2032, "Addition", 60, 0, 1.2, 2500],
            ["EAST41", "SOUT41", 2032, "Addition", 50, 5, 1.1, 2500],
            ["MIDD41", "SOUT41", 2032, "Removed", 100, 5, 2, 2500],
            ["MIDD41", "GONE41", 2033, "Removed", 1, 0, 1, 2500],
        ],
        "B-3-1a": [
            ["SHE Transmission Transformers for 2030/31"],
            TRANSFORMER,
            ["NORT1-", "NORT41", 0.1, 8, 240],
        ],
        "B-4-1c": [
            ["NGET Reactive Compensation"],
            ["Site Name", "Node", "Mvar"],
            ["Southover", "SOUT41", 60],
        ],
        "B-5-1": [
            ["Intra GB HVDC"],
            ["Name", "Existing", "Planned from year", *LINE[:2], "Rated Voltage (kV)", "Length(km)"],
            ["Coast link", "No", 2033, "NORT4R", "Southover", "±525", 400],
        ],
    }


def appendix_g():
    return {
        "demand": [
            ["Winter peak demands"],
            [None, 1500, 1620, 1740, 1860],
            [None, "30/31", "31/32", "32/33", "33/34"],
            ["Node", "MW", "MW", "MW", "MW"],
            ["NORT10", -20.5, -20.5, -20.5, -20.5],
            ["MIDD41_EPN", 300, 320, 340, 360],
            ["MIDD41_SEP", 220.5, 220.5, 220.5, 220.5],
            ["SOUT40", 1000, 1100, 1150, 1200],
            ["EAST40", 0, 0, 50, 100],
        ]
    }


def register():
    headings = "Project Name,Connection Site,MW Connected,MW Increase / Decrease,MW Effective From"
    north, middle, direct = "Northwick 400kV Substation", "Middleham GSP", "Direct Connection"
    return [
        [*headings.split(","), "Agreement Type", "Plant Type", "Project Number"],
        ["Glen Mor", "Glen Mor 132/33kV Substation", 90.5, 0, None, direct, "Wind Onshore", "P-0001"],
        ["Northwick", north, 1200, 0, None, direct, "CCGT (Combined Cycle Gas Turbine)", "P-0002-1"],
        ["Northwick", north, 0, 300, "2032/03/31", direct, "CCGT (Combined Cycle Gas Turbine)", "P-0002-2"],
        ["Northwick", north, 0, 50, "2032/04/01", direct, "Energy Storage System", "P-0003"],
        ["Middleham", middle, 900, -100, "2031/10/30", direct, "Nuclear", "P-0004"],
        ["Small Solar", middle, 40, 0, None, "Embedded", "PV Array (Photo Voltaic/solar)", "P-0005"],
        ["Sandbank Offshore Wind Farm", "Platform 1", 400, 0, None, direct, "Wind Offshore", "P-0006"],
        ["Far Fell", "Southovr 400kV Substation", 70, 0, None, direct, "Wind Onshore", "P-0007"],
    ]


def zones():
    return [
        ["Site", "Generation zone", "Demand zone"],
        ["NORT", 1, 1],
        ["Glen Mor", 1, 1],
        ["MIDD", 2, 2],
        ["SOUT", 3, 2],
    ]


def write_book(path, sheets, hidden=()):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name in hidden else "visible"
        for row in rows:
            sheet.append(row)
    book.save(path)
    return path


def write_csv(path, rows):
    with open(path, "w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def imported(folder, b=None, hidden=(), **options):
    """An option given as sheets or rows is written to a file first."""
    for name, content in options.items():
        if isinstance(content, dict):
            options[name] = write_book(folder / f"{name}.xlsx", content)
        elif isinstance(content, list):
            options[name] = write_csv(folder / f"{name}.csv", content)
    return import_etys(write_book(folder / "b.xlsx", b or appendix_b(), hidden), **options)


def column(result, table, name):
    """A column's values by the names of their rows."""
    frame = result.draft.tables[table]
    return dict(zip(frame.iloc[:, 0], frame[name], strict=True))


def listed_under(result, words):
    """What the report lists under the one sentence with these words."""
    (items,) = [items for sentence, items in result.report.items.items() if words in sentence]
    return items

"""The settings and the network levels, from the tables numbered 1100 onwards."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import pandas as pd

from xlmodel.edcm.declarations.inputs import NETWORK_LEVELS
from xlmodel.edcm.declarations.settings import SETTINGS
from xlmodel.edcm.tariffs.categories import ALL_LEVELS, EHV_LEVELS, GSP
from xlmodel.files.importers.edcm.numbered import Numbered, is_unfilled
from xlmodel.files.importers.report import Report
from xlmodel.tables.grid import Unreadable
from xlmodel.tables.schema import Column, Kind
from xlmodel.tables.spelling import squashed

SETTINGS_TABLES = (1100, 1101, 1110, 1113, 1118)  # older versions keep nearly all in 1113
OVERRIDE_TABLE, LOSSES_TABLE, MASTER_TABLE = 1132, 1135, 1190
LEVEL_TABLES = {
    1105: ("diversity_allowance", EHV_LEVELS),
    1122: ("cdcm_max_load_kw", (GSP, *EHV_LEVELS)),
    1131: ("cdcm_assets_gbp", ALL_LEVELS[1:]),
    1133: ("network_use_factor_cap", EHV_LEVELS),
    1134: ("network_use_factor_collar", EHV_LEVELS),
    LOSSES_TABLE: ("loss_adjustment_factor", EHV_LEVELS),
}

_REVENUE = "theamountofmoneythatthednowantstoraisefromuseofsystemcharges"
_NET_OF_EXIT = "lesstransmissionexit"
_HEADINGS = {
    "company": "company",
    "charging_year": "(charging)?year",
    "days_in_year": "daysinyear",
    "super_red_hours": "annualhoursinsuperred",
    "allowed_revenue_gbp": f"{_REVENUE}({_NET_OF_EXIT})?(gbpyear)?",
    "transmission_exit_gbp": "transmissionexitcharges(gbpyear)?",
    "supplier_of_last_resort_gbp": "(passthrough)?supplieroflastresort.*",
    "eligible_bad_debt_gbp": "(passthrough)?eligiblebaddebt.*",
    "direct_cost_gbp": "directcosts?(gbpyear)?",
    "indirect_cost_gbp": "indirectcosts?(gbpyear)?",
    "network_rates_gbp": "networkrates(gbpyear)?",
    "generation_om_gbp_per_kw_year": "omchargingrate.*",
    "generation_incentive_agpa_gbp": "averageadjustedgp.*",
    "generation_incentive_gl_gbp": "glterm.*",
    "cdcm_generation_2005_2010_kva": "totalcdcmgenerationcapacity20052010(kva)?",
    "cdcm_generation_post_2010_kva": "totalcdcmgenerationcapacitypost2010(kva)?",
}
_IS_MASTER = Column("is_master", Kind.FLAG, "Master model", "")


def level_heading(level: str) -> str:
    return f"{squashed(level)}(circuits)?"


def read_settings(tables: Mapping[int, Numbered], report: Report) -> dict[str, Any]:
    sources = [tables[number] for number in SETTINGS_TABLES if number in tables]
    settings: dict[str, Any] = {}
    defaulted, used, net_of_exit = [], set(), False
    for setting in (setting for setting in SETTINGS if setting.name in _HEADINGS):
        found = [(table, at) for table in sources if (at := table.find(_HEADINGS[setting.name])) is not None]
        for table, at in found[:1]:
            used.add((table.number, at))
            read = table.read_unless_error if setting.kind is Kind.TEXT else table.read
            settings[setting.name] = read(only_row(table), at, setting)
            net_of_exit |= _NET_OF_EXIT in squashed(table.headings[at])
        if settings.get(setting.name) is None and not setting.required and setting.default is not None:
            defaulted.append(f"{setting.label}: {setting.default:g}")
        if not found and setting.required:
            next(table for table in sources if table.number != 1100).lacks(setting.label)
    if net_of_exit and settings["allowed_revenue_gbp"] is not None:
        settings["allowed_revenue_gbp"] += settings.get("transmission_exit_gbp") or 0
        report.assumed.append("The workbook's revenue is net of exit charges, so they were added back.")
    report.assume("Settings that the workbook does not give take their defaults", defaulted)
    empty = [s.header for s in SETTINGS if s.required and settings.get(s.name) is None]
    report.leave("These figures are empty; fill them in on Settings", empty)
    unread = [
        f'"{heading}" in table {table.number}'
        for table in sources
        for at, heading in table.headings.items()
        if (table.number, at) not in used and table.number != 1100
    ]
    report.leave("These figures are not known, and were not read; check that they do not matter", unread)
    return {name: value for name, value in settings.items() if value is not None}


def read_levels(tables: Mapping[int, Numbered], report: Report) -> pd.DataFrame:
    rows: dict[str, dict[str, Any]] = {level: {"level": level} for level in ALL_LEVELS}
    empty = []
    for number, (name, levels) in LEVEL_TABLES.items():
        table = tables[number]
        row = only_row(table)
        for level in levels:
            if (at := table.find(level_heading(level))) is None:
                table.lacks(level)
            rows[level][name] = table.read(row, at, NETWORK_LEVELS[name])
            if rows[level][name] is None:
                empty.append(f"{table.place(row, at)}: {NETWORK_LEVELS[name].label}, {level}")
    report.leave("These cells are empty; fill them in on Network levels, with 0 if there is none", empty)
    rows[GSP]["loss_adjustment_factor"] = 1.0
    _report_loss_factor_at_gsp(tables[LOSSES_TABLE], report)
    if (override := tables.get(OVERRIDE_TABLE)) and override.rows:
        column, level = NETWORK_LEVELS["asset_rate_override_gbp_per_kw"], EHV_LEVELS[-1]
        if (at := override.find(level_heading(level))) is None:
            override.lacks(level)
        rows[level][column.name] = override.read_unless_error(override.rows[0], at, column)
        cell = override.cell(override.rows[0], at)
        if isinstance(cell, Unreadable) and not is_unfilled(cell):
            report.leave(
                "The asset rate override cannot be read; if there is one, type it in Network levels",
                [f"{override.place(override.rows[0], at)}: {cell.reason}"],
            )
        elif not rows[level][column.name]:
            report.read.append(f"Table {OVERRIDE_TABLE} holds no figure, so no asset rate is overridden.")
    return pd.DataFrame(rows.values(), columns=[column.name for column in NETWORK_LEVELS.columns])


def _report_loss_factor_at_gsp(table: Numbered, report: Report) -> None:
    row, at = only_row(table), table.find(level_heading(GSP))
    if (factor := table.read_unless_error(row, at, NETWORK_LEVELS["loss_adjustment_factor"])) not in (None, 1):
        report.left_for_you.append(
            f"The loss adjustment factor at the GSP is taken as 1, but {table.place(row, at)} has {factor:g}; "
            "check that the others are to transmission."
        )


def refuse_partial_model(tables: Mapping[int, Numbered]) -> None:
    if table := tables.get(MASTER_TABLE):
        row, at = only_row(table), table.find(".*master.*")
        if at is None:
            table.lacks("Is this the master model?")
        if table.read(row, at, _IS_MASTER) is False:
            message = (
                "this workbook lists only some of the sites, and takes its totals from tables 1191 onwards; "
                "import the master model, which has them all"
            )
            table.fault(message, row, at)


def report_further_rows(tables: Mapping[int, Numbered], report: Report) -> None:
    single = [tables[number] for number in (*SETTINGS_TABLES, *LEVEL_TABLES, OVERRIDE_TABLE) if number in tables]
    report.leave(
        "These tables should have one row of figures, and the first is used; check that these rows are not meant",
        [table.place(row, None) for table in single for row in table.rows[1:]],
    )


def only_row(table: Numbered) -> int:
    """With no row of figures, the title's row stands in, and gives blanks."""
    return table.rows[0] if table.rows else table.top

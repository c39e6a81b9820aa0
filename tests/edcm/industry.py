"""A CSV case laid out as the industry workbook has it: a list of rows for each sheet."""

import csv

import openpyxl

from tests.edcm.cases import FACTORS

CIRCUITS = {level: f"{level} circuits" for level in ("132kV", "EHV", "HV", "LV")}
REVENUE = "The amount of money that the DNO wants to raise from use of system charges"
SETTINGS = {
    "1100. Company": {"company": "Company", "charging_year": "Year"},
    "1101. Financial information": {
        "generation_om_gbp_per_kw_year": "O&M charging rate based on FBPQ data (£/kW/year)",
        "direct_cost_gbp": "Direct cost (£/year)",
        "indirect_cost_gbp": "Indirect cost (£/year)",
        "network_rates_gbp": "Network rates (£/year)",
        "allowed_revenue_gbp": f"{REVENUE} (£/year)",
        "transmission_exit_gbp": "Transmission exit charges (£/year)",
        "supplier_of_last_resort_gbp": "Pass-through Supplier of Last Resort Adjustment (£/year)",
        "eligible_bad_debt_gbp": "Pass-through Eligible Bad Debt Adjustment (£/year)",
    },
    "1110. Calendar": {"days_in_year": "Days in year", "super_red_hours": "Annual hours in super-red"},
    "1118. Generation data": {
        "generation_incentive_agpa_gbp": "Average adjusted GP (£/year)",
        "generation_incentive_gl_gbp": "GL term from the DG incentive revenue calculation (£/year)",
        "cdcm_generation_2005_2010_kva": "Total CDCM generation capacity 2005-2010 (kVA)",
        "cdcm_generation_post_2010_kva": "Total CDCM generation capacity post-2010 (kVA)",
    },
}
LEVELS = {
    "1105. Diversity": "diversity_allowance",
    "1122. Maximum load": "cdcm_max_load_kw",
    "1131. Assets": "cdcm_assets_gbp",
    "1132. Override": "asset_rate_override_gbp_per_kw",
    "1133. Maximum factor": "network_use_factor_cap",
    "1134. Minimum factor": "network_use_factor_collar",
    "1135. Losses": "loss_adjustment_factor",
}
LRIC = {
    "location": "Location name/ID",
    "demand_type": "Demand or Generation",
    "link": "Linked location (if any)",
    "local_charge_1_gbp_per_kva_year": "Local charge 1 £/kVA/year",
    "remote_charge_1_gbp_per_kva_year": "Remote charge 1 £/kVA/year",
    "active_power_kw": "Maximum demand run: kW",
    "reactive_power_kvar": "Maximum demand run: kVAr",
}
FCP = {
    "location": "Location name/ID",
    "parent_location": "Parent location (if any)",
    "charge_1_gbp_per_kva_year": "Charge 1 £/kVA/year",
    "load_kw": "Maximum demand run: load kW",
    "load_kvar": "Maximum demand run: load kVAr",
    "generation_kw": "Maximum demand run: generation kW",
    "generation_kvar": "Maximum demand run: generation kVAr",
}
CAPACITIES = {
    "import_capacity_kva": "Maximum import capacity (kVA)",
    "exempt_export_capacity_kva": "Exempt export capacity (kVA)",
    "export_capacity_pre_2005_kva": "Non-exempt pre-2005 export capacity (kVA)",
    "export_capacity_2005_2010_kva": "Non-exempt 2005-2010 export capacity (kVA)",
    "export_capacity_post_2010_kva": "Non-exempt post-2010 export capacity (kVA)",
}
SITES = {
    "site": "Name",
    **CAPACITIES,
    "sole_use_assets_gbp": "Sole use asset MEAV (£)",
    "capitalised_om_share": "Percentage where Customer is entitled to reduction for capitalised O&M",
    "location": "LRIC location",
    "customer_category": "Customer category (network level)",
    **dict(zip(FACTORS, ("132kV circuits", "132kV/EHV", "EHV circuits", "EHV/HV", "132kV/HV"), strict=True)),
    "super_red_import_kw_per_kva": "Super-red kW import divided by kVA capacity",
    "super_red_import_kvar_per_kva": "Super-red kVAr import divided by kVA capacity",
    "ldno_factor": "Proportion exposed to indirect cost allocation and fixed adder",
    "dsm_capacity_kva": "Capacity subject to DSM (kVA)",
    "super_red_export_kwh": "Super-red units exported (kWh)",
    "exit_credit_capacity_kw": "Capacity eligible for GSP generation credits (kW)",
    "charge_1_credit_share": "Proportion eligible for charge 1 credits",
    "residual_band": "Demand charging status and band",
    "days_not_connected": "Days for which not a customer",
    "super_red_hours_not_connected": "Hours in super-red for which not a customer",
    "annual_import_kwh": "Final consumption units per year",
}


def _cell(text):
    try:
        return float(text)
    except ValueError:
        return text or None


def _rows(path):
    with open(path, encoding="utf-8", newline="") as file:
        return [{name: _cell(text) for name, text in row.items()} for row in csv.DictReader(file)]


def _table(title, headings, rows):
    """Its first row of figures is the fourth of the block."""
    body = [[number, *(row.get(name) for name in headings)] for number, row in enumerate(rows, 1)]
    return [[title], [], [None, *headings.values()], *body, []]


def industry_sheets(folder):
    settings = {row["name"]: row["value"] for row in _rows(folder / "settings.csv")}
    levels, locations = _rows(folder / "network_levels.csv"), _rows(folder / "locations.csv")
    general = [row for title, headings in SETTINGS.items() for row in _table(title, headings, [settings])]
    for title, column in LEVELS.items():
        values = {row["level"]: row[column] for row in levels if row[column] is not None}
        values = values or {"132kV/HV": "#VALUE!"}
        general += _table(title, {level: CIRCUITS.get(level, level) for level in values}, [values])
    following = {}
    for row in reversed(locations):
        if group := row.get("linked_group"):
            row["link"], following[group] = following.get(group), row["location"]
    sites = _rows(folder / "sites.csv")
    sites = [row | {name: "VOID" for name in CAPACITIES if row[name] is None} for row in sites]
    spare = {"site": "Not used"} | dict.fromkeys(CAPACITIES, "VOID")
    title, headings = ("913. LRIC data", LRIC) if settings["method"] == "lric" else ("911. FCP data", FCP)
    return {
        "11": general,
        title[:3]: _table(title, headings, locations),
        "935": _table("935. Tariff data", SITES, [*sites, spare]),
    }


def industry_book(folder):
    book = openpyxl.Workbook()
    book.active.append(["935. Tariff data"])  # an index names tables too
    for name, rows in industry_sheets(folder).items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return book

"""The EDCM's single figures and choices."""

from __future__ import annotations

from functools import partial

from xlmodel.tables.schema import Column, Kind

_money = partial(Column, kind=Kind.NUMBER, unit="£/year", decimals=0)
_capacity = partial(Column, kind=Kind.NUMBER, unit="kVA", default=None, minimum=0, paragraph="12.3", decimals=0)

SETTINGS = (
    Column("method", Kind.CHOICE, "Method", "How Charge 1 was set: LRIC (Schedule 18) or FCP (Schedule 17).",
           default="lric", choices=("lric", "fcp"), paragraph="1.5"),
    Column("company", Kind.TEXT, "Company", "The distributor's name. A label only.", default=None),
    Column("charging_year", Kind.TEXT, "Charging year", "Such as 2027/28. A label only.", default=None),
    Column("days_in_year", Kind.INTEGER, "Days in the charging year", "365, or 366 with a 29 February.",
           minimum=365, maximum=366, paragraph="6.3"),
    Column("super_red_hours", Kind.NUMBER, "Super-red hours", "The length of the band over the year.",
           "hours/year", minimum=0.5, maximum=8784, paragraph="6.3"),
    _money("allowed_revenue_gbp", label="Allowed revenue", above=0, paragraph="16.6",
           meaning="All use of system revenue, before exit charges and the two pass-through costs come off."),
    _money("transmission_exit_gbp", label="Transmission exit charges", paragraph="9.2",
           meaning="Forecast spending on transmission connection point charges."),
    _money("supplier_of_last_resort_gbp", label="Supplier of Last Resort costs", default=0.0,
           paragraph="16.6", meaning="Pass-through costs that are kept out of the EDCM."),
    _money("eligible_bad_debt_gbp", label="Eligible bad debt", default=0.0, paragraph="16.6",
           meaning="Pass-through costs that are kept out of the EDCM."),
    _money("direct_cost_gbp", label="Direct operating costs", minimum=0, paragraph="16.4",
           meaning="DOC: inspection, maintenance, fault repair and tree cutting."),
    _money("indirect_cost_gbp", label="Indirect costs", minimum=0, paragraph="16.5",
           meaning="INDOC: costs not directly related to network assets."),
    _money("network_rates_gbp", label="Network rates", minimum=0, paragraph="16.3",
           meaning="NR: business rates on the network."),
    Column("generation_om_gbp_per_kw_year", Kind.NUMBER, "Generation O&M allowance",
           "OM: for assets deemed installed to connect generators.", "£/kW/year", default=0.2, minimum=0,
           paragraph="12.4", decimals=2),
    _money("generation_incentive_agpa_gbp", label="Generation incentive AGPa", default=0.0, paragraph="12.3",
           meaning="Incentive revenue for generation connected since April 2010. Nil in recent years."),
    _money("generation_incentive_gl_gbp", label="Generation incentive GL", default=0.0, paragraph="12.3",
           meaning="Incentive revenue for generation connected from 2005 to 2010. Nil since 2015/16."),
    _capacity("cdcm_generation_2005_2010_kva", label="CDCM generation connected 2005 to 2010",
              meaning="Non-exempt export capacity in the CDCM. Needed only if GL is not nil."),
    _capacity("cdcm_generation_post_2010_kva", label="CDCM generation connected since 2010",
              meaning="Non-exempt export capacity in the CDCM. Needed only if AGPa is not nil."),
    Column("collar_generation_sites", Kind.FLAG, "Collars for generation-dominated sites",
           "TRUE gives these sites the collars as their network use factors, whatever is typed in Sites.",
           default=False, paragraph="15.13"),
)  # fmt: skip

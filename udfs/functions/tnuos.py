"""Cell functions of TNUoS tariffs. Paragraphs are those of the CMP213 annexes."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

from xlmodel.tables.schema import Column, Kind
from xlmodel.tnuos.declarations.inputs import DEMAND_ZONES, GENERATORS
from xlmodel.tnuos.declarations.outputs import (
    DEMAND_TARIFFS,
    GENERATION_TARIFFS,
    GENERATION_ZONAL_KM,
    km,
    tariff,
)
from xlmodel.tnuos.methodologies import METHODOLOGIES
from xlmodel.tnuos.model import MODEL
from xlmodel.tnuos.rules import Values, demand, generation

from ..small import needed, rule
from ..solved import output

SETTINGS = {item.name: item for item in MODEL.settings}
EXPANSION_CONSTANT = SETTINGS["expansion_constant_gbp_per_mwkm"]
_DEMAND_ELEMENTS = {name: DEMAND_TARIFFS[name] for name in ("peak_security_gbp_per_kw", "year_round_gbp_per_kw")}

_output = partial(
    output,
    model_name="tnuos",
    inputs=(
        "nodes",
        "circuits",
        "expansion_factors",
        "generators",
        "generation_zones",
        "local_substation_tariffs",
        "demand_zones",
        "demand_bands",
    ),
)


def _wider_tariff(
    peak_security: Values,
    shared: Values,
    not_shared: Values,
    adjustment: Values,
    alf: Values,
    plant_type: str,
    carbon_class: str,
    methodology: str,
) -> Values:
    weights = METHODOLOGIES[methodology].weights(alf, plant_type == "intermittent", carbon_class == "carbon")
    return generation.wider_tariff_gbp_per_kw(peak_security, shared, not_shared, adjustment, weights)


FUNCTIONS = (
    rule(
        "TNUOS_WIDER_TARIFF",
        "A generator's wider tariff in £/kW, from its zone's four elements (CMP213 4.138 and 8.53).",
        _wider_tariff,
        {
            "peak_security_gbp_per_kw": GENERATION_TARIFFS["peak_security_gbp_per_kw"],
            "shared_gbp_per_kw": GENERATION_TARIFFS["year_round_shared_gbp_per_kw"],
            "not_shared_gbp_per_kw": GENERATION_TARIFFS["year_round_not_shared_gbp_per_kw"],
            "adjustment_gbp_per_kw": GENERATION_TARIFFS["adjustment_gbp_per_kw"],
            "alf": needed(GENERATORS["alf"], "The generator's own."),
            "plant_type": replace(GENERATORS["plant_type"], meaning="Intermittent plant pays no Peak Security."),
            "carbon_class": replace(GENERATORS["carbon_class"], meaning="Decides how the not-shared element is paid."),
            "methodology": SETTINGS["methodology"],
        },
        example=(3, 20, 15, -2, 0.4, ["intermittent", "conventional"], ["low_carbon", "carbon"]),
    ),
    rule(
        "TNUOS_LOCATIONAL_TARIFF",
        "Marginal km as a tariff in £/kW (CMP213 8.29).",
        generation.locational_tariff_gbp_per_kw,
        {
            "marginal_km": km("marginal", "Marginal length", "Of a node or a zone."),
            "expansion_constant": EXPANSION_CONSTANT,
            "security_factor": SETTINGS["security_factor"],
        },
        example=([500, -100], 18, 1.76),
    ),
    rule(
        "TNUOS_LOCAL_CIRCUIT_TARIFF",
        "The local circuit tariff in £/kW. The security factor applies only with redundancy (CMP213 Annex 17).",
        generation.local_circuit_tariff_gbp_per_kw,
        {
            "local_km": km("local", "Local length", "Marginal km over the local circuits, at their expansion factors."),
            "expansion_constant": EXPANSION_CONSTANT,
            "security_factor": SETTINGS["security_factor"],
            "redundancy": Column("redundancy", Kind.FLAG, "Redundancy", "TRUE if no one fault cuts the site off."),
        },
        example=(50, 18, 1.76, [True, False]),
    ),
    rule(
        "TNUOS_SHARING_FACTOR",
        "The shared part of a boundary, from the TEC behind it (CMP213 4.138 and 4.144).",
        lambda low_carbon_mw, carbon_mw, methodology: METHODOLOGIES[methodology].sharing(low_carbon_mw, carbon_mw),
        {
            "low_carbon_mw": replace(GENERATION_ZONAL_KM["low_carbon_mw"], minimum=0),
            "carbon_mw": replace(GENERATION_ZONAL_KM["carbon_mw"], minimum=0),
            "methodology": SETTINGS["methodology"],
        },
        example=([3000, 1000], 1000),
    ),
    rule(
        "TNUOS_CHARGEABLE_CAPACITY",
        "The MW on which a wider tariff is paid: TEC, but under a negative tariff no more than was shown in "
        "winter (CMP213 8.50).",
        generation.chargeable_capacity_mw,
        {
            "wider_gbp_per_kw": tariff("wider", "Wider tariff", "The generator's own."),
            "tec_mw": GENERATORS["tec_mw"],
            "winter_peak_mw": Column(
                "winter_peak_mw", Kind.NUMBER, "Winter peak output",
                "The mean of its three highest outputs, ten clear days apart.", "MW", minimum=0,
            ),
        },
        example=([-4, 4], 500, 450),
    ),
    rule(
        "TNUOS_HH_TARIFF",
        "The half-hourly demand tariff in £/kW in the current methodology: the two elements, never below zero.",
        demand.half_hourly_tariff_gbp_per_kw,
        _DEMAND_ELEMENTS,
        example=([2, -3], 1.5),
    ),
    rule(
        "TNUOS_NHH_TARIFF",
        "The non-half-hourly demand tariff in p/kWh: the half-hourly tariff on the rest of the zone's peak "
        "demand, over its evening energy.",
        demand.non_half_hourly_tariff_p_per_kwh,
        {
            "hh_gbp_per_kw": DEMAND_TARIFFS["hh_gbp_per_kw"],
            "gross_peak_mw": DEMAND_ZONES["gross_peak_mw"],
            "gross_hh_mw": DEMAND_ZONES["gross_hh_mw"],
            "nhh_twh": replace(DEMAND_ZONES["nhh_twh"], minimum=None, above=0),
        },
        example=(5, 4000, 1500, 2),
    ),
    rule(
        "TNUOS_EMBEDDED_EXPORT_TARIFF",
        "The embedded export tariff in £/kW: the two elements and the credit, never below zero.",
        demand.embedded_export_tariff_gbp_per_kw,
        _DEMAND_ELEMENTS | {"agic_gbp_per_kw": needed(SETTINGS["agic_gbp_per_kw"], "Added to the two elements.")},
        example=([2, -6], 1.5, 2.75),
    ),
    _output("TNUOS_DC_FLOWS", "Solve the DC load flow, and spill each circuit's MW in each background.",
            table="circuit_flows"),
    _output("TNUOS_MARGINAL_KM", "Solve the transport model, and spill each node's marginal km.", table="nodal_km"),
    _output("TNUOS_GENERATION_TARIFFS", "Solve the model, and spill each generation zone's wider tariff elements.",
            table="generation_tariffs"),
    _output("TNUOS_GENERATOR_CHARGES", "Solve the model, and spill each generator's tariffs and annual charge.",
            table="generator_charges"),
    _output("TNUOS_DEMAND_TARIFFS", "Solve the model, and spill each demand zone's tariffs.", table="demand_tariffs"),
)  # fmt: skip

"""The optional input tables. A case runs without any of them."""

from __future__ import annotations

from xlmodel.edcm.declarations.columns import (
    CATEGORY,
    KNOWN_SITE,
    amount,
    factor_columns,
    number,
    tariff_columns,
)
from xlmodel.tables.schema import REQUIRED, Column, Kind, Table

GROUP = "Optional tariff inputs"

SPLIT_SITES = Table(
    "split_sites",
    "Sites that were connected as one and later split. Their sole use assets are shared by capacity.",
    (
        Column("split_site", Kind.NAME, "Split site", "The original site, as its parts name it in Sites."),
        amount("sole_use_assets_gbp", "Sole use assets", "£", "The MEAV of the original site's assets.",
               "14.5", default=REQUIRED),
    ),
    key=("split_site",),
    optional=True,
    group=GROUP,
)  # fmt: skip

LDNO_BOUNDARIES = Table(
    "ldno_boundaries",
    "Boundaries with LDNOs that have EDCM sites behind them, for portfolio tariffs.",
    (
        Column("ldno_boundary", Kind.NAME, "LDNO boundary", "The boundary, as its sites name it in Sites."),
        number("capacity_kva", "Boundary capacity", "kVA",
               "Import plus export capacity at the boundary, for CDCM and EDCM customers together.", "26.8",
               above=0, decimals=0),
        amount("sole_use_assets_gbp", "Sole use assets", "£",
               "The MEAV of the DNO's assets that only this LDNO's network uses.", "26.7", default=REQUIRED),
    ),
    key=("ldno_boundary",),
    optional=True,
    group=GROUP,
)  # fmt: skip

PAST_FACTORS = Table(
    "past_network_use_factors",
    "Three years of factors from every DNO's area, which set any cap or collar left blank in Network levels.",
    (
        Column("site", Kind.NAME, "Site", "Any name that is the same each year and unique across the DNOs."),
        Column("year", Kind.NAME, "Year", "The charging year in which the factors were used.", paragraph="18.7"),
        CATEGORY,
        *factor_columns("Before cap and collar. A blank is left out of the site's average.", "18.4"),
    ),
    key=("site", "year"),
    optional=True,
    group=GROUP,
)

PUBLISHED_TARIFFS = Table(
    "published_tariffs",
    "To price a new connectee during the year, paste the published Tariffs here. These sites keep them, "
    "and only the others take calculated tariffs.",
    (KNOWN_SITE, *tariff_columns()),
    key=("site",),
    optional=True,
    group=GROUP,
)

INPUTS = (SPLIT_SITES, LDNO_BOUNDARIES, PAST_FACTORS, PUBLISHED_TARIFFS)

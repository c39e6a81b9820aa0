"""The table reference in docs/tables/, written from the declarations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from xlmodel.tables.model import Model
from xlmodel.tables.schema import Column, Table
from xlmodel.tables.values import as_text

GENERATED = "<!-- Written from the declarations by `python -m scripts.rebuild`. Edit those, not this. -->"


def model_reference(model: Model) -> str:
    lines = [GENERATED, "", f"# Tables of the `{model.name}` model", "", model.summary, "", "## Inputs"]
    for table in (model.settings_table, *model.inputs):
        lines += _section(table, is_input=True)
    lines += ["", "## Outputs", "", "A table or column that does not apply to a case is left out."]
    for table in model.outputs:
        lines += _section(table, is_input=False)
    return "\n".join(lines) + "\n"


def _section(table: Table, is_input: bool) -> Iterator[str]:
    notes = [table.meaning]
    if is_input and table.optional:
        notes.append("Optional.")
    if table.items:
        notes.append("One row for each of these, under the columns `name` and `value`.")
    elif is_input and table.key:
        notes.append(f"One row for each {' and '.join(f'`{name}`' for name in table.key)}.")
    yield from ("", f"### `{table.name}`", "", " ".join(notes), "")
    extra = ["Values", "If blank"] if is_input else []
    headings = ["Name", "On the sheet", *extra, "Meaning", "Paragraph"]
    rows = [
        [f"`{c.name}`", c.header, *([_values(c), _blank(c)] if is_input else []), c.meaning, c.paragraph]
        for c in table.items or table.columns
    ]
    kept = [at for at in range(len(headings)) if any(row[at] for row in rows)]
    for row in (headings, ["---"] * len(headings), *rows):
        yield _row(row[at] for at in kept)


def _row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def _values(column: Column) -> str:
    if column.choices:
        return ", ".join(f"`{choice}`" for choice in column.choices)
    if column.refers_to:
        return f"a `{column.refers_to}`"
    minimum, maximum = column.limits
    limits: Sequence[tuple[str, float | None]] = (("≥", minimum), (">", column.above), ("≤", maximum))
    bounds = [f"{sign} {as_text(limit)}" for sign, limit in limits if limit is not None]
    return ", ".join([column.kind.value, *bounds])


def _blank(column: Column) -> str:
    if column.required:
        return "required"
    return "stays blank" if column.default in (None, "") else as_text(column.default)

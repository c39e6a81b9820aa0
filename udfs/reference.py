"""The reference page of the cell functions, as Markdown."""

from __future__ import annotations

from typing import Any

from .functions import GROUPS, example_answer
from .registry import CellFunction
from .solved import OPTIONS
from .wrappers import REASON_HELP, REASON_NAME

MODEL_FORMULA = (
    "=TNUOS_EXPANSION_CONSTANTS(settings[#All], expansion_projects[#All], expansion_price_index[#All], "
    'expansion_starting_values[#All], "expansion_basket", expansion_basket[#All])'
)
_INTRODUCTION = f"""\
# Cell functions

These need [the add-in](excel.md) and Excel for Windows. `workbooks/functions.xlsx` shows each at work, and so does
the Help button. This page is generated from `udfs/functions/`.

**Small functions** take cells, or ranges of one size, and spill a result for each row. A single cell serves every row.
Empty rows at the end are left out. Fractions are typed as 5.6% or 0.056. Arguments in [brackets] may be left out.

**Model functions** take input tables, headings included, and spill an output table. Formulas with the same inputs share
one solve. After the tables come any number of pairs:

| Pair | Does |
|---|---|
| `"link_costs", link_costs[#All]` | Adds an optional table |
| `"methodology", "cmp213_original"` | Replaces a setting |
| `"row", "London"` | Keeps the rows with that name in the first column, without headings |
| `"column", "Annual charge"` | Keeps that column, without its heading |

A formula sees only the tables that it is given. **To match Recalculate, add every optional table that has rows.**
In the workbook from `xlmodel new expansion`:

```
{MODEL_FORMULA}
```

**Errors** are real: `#VALUE!` for bad input, and `#N/A` where there is no figure to give.

| Function | Gives |
|---|---|
| `{REASON_NAME}(cell)` | {REASON_HELP} For a model function that worked, any warnings. |
"""


def markdown() -> str:
    parts = [_INTRODUCTION]
    for group, functions in GROUPS.items():
        parts.append(f"## {group}\n")
        parts += [_small(function) for function in functions if not function.more]
        if solved := [function for function in functions if function.more]:
            parts.append(_solved(solved))
    return "\n".join(parts)


def _small(function: CellFunction) -> str:
    rows = "".join(f"| `{argument.name}` | {argument.help} |\n" for argument in function.arguments)
    example = f"={function.name}({', '.join(map(_typed, function.example()))})"
    results = " and ".join(_typed(value, digits=7) for row in example_answer(function).rows for value in row)
    return (
        f"### {function.name}\n\n{function.help}\n\n`{function.signature}`\n\n"
        f"| Argument | Meaning |\n|---|---|\n{rows}\n`{example}` gives {results}.\n"
    )


def _solved(functions: list[CellFunction]) -> str:
    """A model's functions all take the same tables."""
    tables = ", ".join(argument.name for argument in functions[0].arguments)
    rows = "".join(f"| `{function.name}` | {function.help} |\n" for function in functions)
    return f"### Model functions\n\n`({tables}, [{OPTIONS.name}...])`\n\n| Function | Does |\n|---|---|\n{rows}"


def _typed(value: Any, digits: int = 12) -> str:
    if isinstance(value, list):
        return f"{{{';'.join(map(_typed, value))}}}"
    if isinstance(value, bool):
        return str(value).upper()
    return f'"{value}"' if isinstance(value, str) else f"{value:.{digits}g}"

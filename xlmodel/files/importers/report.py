"""What an importer hands back."""

from __future__ import annotations

from dataclasses import dataclass, field

from xlmodel.tables.model import Draft


@dataclass
class Report:
    """Whole sentences, each of which stands alone."""

    read: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    left_for_you: list[str] = field(default_factory=list)

    def __str__(self) -> str:
        sections = {"Read": self.read, "Assumed": self.assumed, "Left for you": self.left_for_you}
        return "\n\n".join(
            "\n  ".join([f"{title}:", *(lines or ["Nothing."])]) for title, lines in sections.items()
        )


@dataclass(frozen=True)
class Imported:
    draft: Draft
    report: Report

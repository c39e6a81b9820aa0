"""What an importer hands back."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from xlmodel.tables.model import Draft

ITEMS_ON_SCREEN = 3


@dataclass
class Report:
    """Whole sentences, each of which stands alone. `items` holds the list that one introduces."""

    read: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    left_for_you: list[str] = field(default_factory=list)
    items: dict[str, list[str]] = field(default_factory=dict)

    def assume(self, sentence: str, items: Sequence[str]) -> None:
        """Record an assumption and what it was applied to, if it was applied at all."""
        self._introduce(self.assumed, sentence, items)

    def leave(self, sentence: str, items: Sequence[str]) -> None:
        """Record what the user has to do and to what, if there is anything."""
        self._introduce(self.left_for_you, sentence, items)

    def _introduce(self, section: list[str], sentence: str, items: Sequence[str]) -> None:
        if items:
            section.append(f"{sentence} ({len(items):,}):")
            self.items[section[-1]] = list(items)

    def text(self, most_items: int | None = None) -> str:
        sections = {"Read": self.read, "Assumed": self.assumed, "Left for you": self.left_for_you}
        lines = []
        for title, sentences in sections.items():
            lines += ["", f"{title}:"]
            for sentence in sentences or ["Nothing."]:
                items = self.items.get(sentence, [])
                shown = items[:most_items]
                more = [f"and {len(items) - len(shown):,} more"] if len(shown) < len(items) else []
                lines += [f"  {sentence}", *(f"      {item}" for item in (*shown, *more))]
        return "\n".join(lines[1:])

    def __str__(self) -> str:
        return self.text()


@dataclass(frozen=True)
class Imported:
    draft: Draft
    report: Report

"""Matching names as people type them, and spelling identifiers as people read them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache

_ACRONYMS = {
    word.lower(): word
    for word in (
        "AC ALF CCGT CDCM CHP DC DNO DSM EDCM EHV ETYS FCP GSP HH HV HVDC LDNO LRIC LV MEAV MITS MVA "
        "MW MWh NHH OCGT OFTO TEC TNUoS kV kW kWh"
    ).split()
}


@lru_cache(maxsize=8192)
def squashed(text: str) -> str:
    """What is left of a heading, sheet name or choice once case, spacing and punctuation are gone."""
    return re.sub(r"[\W_]+", "", text.casefold().replace("£", "gbp"))


def in_words(identifier: str) -> str:
    """`hvdc_links` as "HVDC links". Anything not in lower case is already as its owner wants it."""
    if identifier != identifier.lower():
        return identifier
    words = [
        word.upper() if re.fullmatch(r"(cmp|wacm)\d+", word) else _ACRONYMS.get(word, word)
        for word in identifier.split("_")
    ]
    if words[0] not in _ACRONYMS.values():
        words[0] = words[0][:1].upper() + words[0][1:]
    return " ".join(words)


def likely(text: str, candidates: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The candidate that `text` is probably a slip for."""
    from difflib import get_close_matches

    by_lower_case = {candidate.casefold(): candidate for candidate in candidates}
    matches = get_close_matches(text.casefold()[:200], by_lower_case, n=1, cutoff=cutoff)
    return by_lower_case[matches[0]] if matches else None


def did_you_mean(text: str, candidates: Iterable[str], otherwise: str) -> str:
    """The cure for an unknown name: the likely one if there is one."""
    match = likely(text, candidates)
    return f'did you mean "{match}"?' if match else otherwise


def listed(names: Iterable[object], most: int = 8) -> str:
    """Names for a sentence: "a, b, c and 4 more"."""
    words = [str(name) for name in names]
    more = f" and {len(words) - most:,} more" if len(words) > most else ""
    return ", ".join(words[:most]) + more

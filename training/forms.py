"""Spells out templates of a chart's short forms, such as training/clinical/chart.forms."""

import random
import re
from collections.abc import Iterator

SLOT = re.compile(r"\{([a-z-]+)\}")
DEFINITION = re.compile(r"([a-z-]+) = (.+)")


def lines(templates: str) -> Iterator[str]:
    """A template gives as many lines as its longest list has items, so that each item is used."""
    lists: dict[str, list[str]] = {}
    chance = random.Random(1)
    for line in templates.splitlines():
        if definition := DEFINITION.fullmatch(line):
            lists[definition[1]] = definition[2].split(" | ")
        elif line and not line.startswith(";"):
            parts = SLOT.split(line)
            slots = [chance.sample(lists[name], len(lists[name])) for name in parts[1::2]]
            for turn in range(max(map(len, slots), default=1)):
                parts[1::2] = [items[turn % len(items)] for items in slots]
                yield "".join(parts)

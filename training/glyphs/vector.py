"""Sources that already are pen strokes. Points are complex numbers, x + yj, with y downward."""

import json
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.metadata import distribution
from pathlib import Path
from xml.etree import ElementTree

from fontTools.pens.recordingPen import RecordingPen
from fontTools.svgLib.path import parse_path

Stroke = list[complex]


@dataclass
class Glyph:
    character: str
    strokes: list[Stroke]
    # Components: name, first stroke, one past the last stroke.
    parts: list[tuple[str, int, int]] = field(default_factory=list)


def path_strokes(path: str) -> list[Stroke]:
    pen = RecordingPen()
    parse_path(path, pen)
    strokes: list[Stroke] = []
    for operator, operands in pen.value:
        points = [complex(*point) for point in operands]
        if operator == "moveTo":
            strokes.append(points)
        elif points:
            control = [strokes[-1][-1], *points]
            steps = 1 if operator == "lineTo" else 6
            strokes[-1] += [bezier(control, (i + 1) / steps) for i in range(steps)]
    return strokes


def bezier(control: list[complex], t: float) -> complex:
    while len(control) > 1:
        control = [a + (b - a) * t for a, b in zip(control, control[1:], strict=False)]
    return control[0]


def scaled(strokes: list[Stroke], factor: float) -> list[Stroke]:
    return [[point * factor for point in stroke] for stroke in strokes]


def flipped(strokes: list[Stroke]) -> list[Stroke]:
    return [[point.conjugate() for point in stroke] for stroke in strokes]


def kanjivg(wanted: set[str]) -> Iterator[Glyph]:
    """KanjiVG in a unit em, each standard form before its variants."""
    folder = Path(str(distribution("kanjivg").locate_file("kanji")))
    for file in sorted(folder.glob("*.svg"), key=lambda file: file.stem):
        glyph = Glyph(chr(int(file.stem[:5], 16)), [])
        if glyph.character in wanted:
            collect_component(ElementTree.parse(file).getroot()[0][0], glyph)
            glyph.parts = [part for part in glyph.parts if part[2] - part[1] < len(glyph.strokes)]
            yield glyph


def collect_component(node: ElementTree.Element, glyph: Glyph) -> None:
    if path := node.get("d"):
        glyph.strokes += scaled(path_strokes(path), 1 / 109)
        return
    first = len(glyph.strokes)
    for child in node:
        collect_component(child, glyph)
    attributes = {key.split("}")[-1]: value for key, value in node.attrib.items()}
    name = "" if "part" in attributes else attributes.get("element", "")
    if len(glyph.strokes) > first:
        glyph.parts.append((name, first, len(glyph.strokes)))


def pen_forms(file: Path) -> Iterator[Glyph]:
    for line in file.read_text(encoding="utf-8").splitlines():
        if "\t" in line:
            character, *forms = line.split("\t")
            yield from (Glyph(character, scaled(path_strokes(form), 0.01)) for form in forms)


def hanzi_medians(folder: Path, wanted: set[str]) -> Iterator[Glyph]:
    for character in sorted(wanted):
        file = folder / f"{character}.json"
        if file.is_file():
            medians = json.loads(file.read_text(encoding="utf-8"))["medians"]
            yield Glyph(character, flipped([[complex(*p) for p in stroke] for stroke in medians]))


def svg_font(file: Path, wanted: set[str]) -> Iterator[Glyph]:
    for node in ElementTree.parse(file).getroot().iter():
        character, path = node.get("unicode", ""), node.get("d")
        if character in wanted and path:
            yield Glyph(character, flipped(path_strokes(path)))

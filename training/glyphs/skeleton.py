"""Recovers pen strokes from a font: render, thin, and follow the skeleton."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont
from skimage.morphology import skeletonize

from .vector import Glyph, Stroke

EM_PIXELS = 84
CANVAS = 2 * EM_PIXELS
# Two branches at a junction are one stroke when they meet straighter than this cosine.
STRAIGHT = -0.7


def font_glyphs(file: Path, wanted: set[str]) -> Iterator[Glyph]:
    mapped = TTFont(file, lazy=True).getBestCmap()
    font = ImageFont.truetype(str(file), EM_PIXELS, layout_engine=ImageFont.Layout.BASIC)
    for character in sorted(c for c in wanted if ord(c) in mapped):
        image = Image.new("L", (CANVAS, CANVAS))
        ImageDraw.Draw(image).text((EM_PIXELS, EM_PIXELS), character, 255, font, anchor="mm")
        if box := image.getbbox():
            ink = np.asarray(image.crop(box)) > 100
            rows, columns = np.nonzero(skeletonize(ink))
            pixels = set((columns + 1j * rows).tolist())
            if pixels:
                yield Glyph(character, trace(pixels, pen_width=int(ink.sum()) / len(pixels)))


def trace(pixels: set[complex], pen_width: float) -> list[Stroke]:
    links = {pixel: neighbours(pixel, pixels) for pixel in pixels}
    junctions = {pixel for pixel, around in links.items() if len(around) > 2}
    # Thinning leaves a short spur at each corner and serif of a thick stroke.
    kept = [
        branch
        for branch in branches(links)
        if len(branch) > pen_width + 1 or (branch[0] in junctions) == (branch[-1] in junctions)
    ]
    return [smoothed(stroke) for stroke in join_at_junctions(kept)] or [[next(iter(pixels))]]


def neighbours(pixel: complex, pixels: set[complex]) -> list[complex]:
    around = [pixel + step for step in (1, -1, 1j, -1j) if pixel + step in pixels]
    for across, down in ((1, 1j), (1, -1j), (-1, 1j), (-1, -1j)):
        diagonal = pixel + across + down
        if diagonal in pixels and pixel + across not in pixels and pixel + down not in pixels:
            around.append(diagonal)
    return around


def branches(links: dict[complex, list[complex]]) -> Iterator[Stroke]:
    """Runs between ends and junctions, then closed loops. Uses up `links`."""
    stops = {pixel for pixel, around in links.items() if len(around) != 2}
    yield from ([pixel] for pixel in stops if not links[pixel])
    for start in [*stops, *links]:
        while links[start]:
            branch = [start]
            while links[branch[-1]] and (len(branch) == 1 or branch[-1] not in stops):
                following = links[branch[-1]].pop()
                links[following].remove(branch[-1])
                branch.append(following)
            yield branch


def join_at_junctions(strokes: list[Stroke]) -> list[Stroke]:
    meeting: dict[complex, list[int]] = defaultdict(list)
    for index, stroke in enumerate(strokes):
        if stroke[0] != stroke[-1]:
            meeting[stroke[0]].append(index)
            meeting[stroke[-1]].append(index)
    for point, indices in meeting.items():
        if len(indices) < 2:
            continue
        leaving = {i: strokes[i] if strokes[i][0] == point else strokes[i][::-1] for i in indices}
        pairs = sorted((cosine(leaving[a], leaving[b]), a, b) for a, b in combinations(leaving, 2))
        for bend, a, b in pairs:
            if a in leaving and b in leaving and (bend < STRAIGHT or len(indices) == 2):
                strokes[a], strokes[b] = leaving.pop(a)[::-1] + leaving.pop(b)[1:], []
                far_end = meeting[strokes[a][-1]]
                far_end[:] = [a if i == b else i for i in far_end]
    return [stroke for stroke in strokes if stroke]


def cosine(first: Stroke, second: Stroke) -> float:
    a, b = (stroke[min(7, len(stroke) - 1)] - stroke[0] for stroke in (first, second))
    return (a * b.conjugate()).real / (abs(a * b) + 1e-9)


def smoothed(stroke: Stroke) -> Stroke:
    """Evens out the pixel staircase and keeps every other point."""
    inner = [sum(stroke[i - 1 : i + 2]) / 3 for i in range(2, len(stroke) - 1, 2)]
    return [stroke[0], *inner, stroke[-1]]

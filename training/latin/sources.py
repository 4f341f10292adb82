"""Gathers what the synthetic writers draw on: letter shapes as pen strokes, and words."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from fontTools.ttLib import TTFont
from PIL import Image, ImageDraw, ImageFont
from skimage.morphology import skeletonize

from glyphs import packages
from glyphs.skeleton import trace
from glyphs.vector import Stroke

from .english import icd10cm
from .network import ALPHABET

HERE = Path(__file__).parent
EM_PIXELS = 110
ORIGIN = complex(EM_PIXELS, 1.7 * EM_PIXELS)
DEBIAN_FONTS = {
    "fonts-breip": "Breip.ttf",
    "fonts-dkg-handwriting": "dkg.ttf",
    "fonts-rufscript": "Rufscript010.ttf",
}

# How far the pen moves on, and the strokes from the character's origin on the baseline.
Letter = tuple[float, list[Stroke]]


def font_files(cache: Path) -> Iterator[tuple[str, str, Path]]:
    for line in (HERE / "fonts.tsv").read_text(encoding="utf-8").splitlines():
        if not line.startswith("#"):
            name, version, use = line.split("\t")
            folder = packages.npm(f"@fontsource/{name}", version, cache)
            yield name, use, folder / "files" / f"{name}-latin-400-normal.woff"
    for name, file in DEBIAN_FONTS.items():
        yield name, "training", next(packages.debian(name, cache).rglob(file))


def font_letters(file: Path) -> dict[str, Letter]:
    mapped = TTFont(file, lazy=True).getBestCmap()
    font = ImageFont.truetype(str(file), EM_PIXELS, layout_engine=ImageFont.Layout.BASIC)
    letters = {}
    for character in (c for c in ALPHABET if ord(c) in mapped):
        image = Image.new("L", (3 * EM_PIXELS, 3 * EM_PIXELS))
        ImageDraw.Draw(image).text((ORIGIN.real, ORIGIN.imag), character, 255, font, anchor="ls")
        if box := image.getbbox():
            ink = np.asarray(image.crop(box)) > 60
            rows, columns = np.nonzero(skeletonize(ink))
            pixels = set((columns + 1j * rows + complex(*box[:2]) - ORIGIN).tolist())
            if pixels:
                strokes = trace(pixels, pen_width=int(ink.sum()) / len(pixels))
                letters[character] = (font.getlength(character), strokes)
    return letters


def upright(letters: dict[str, Letter]) -> dict[str, Letter]:
    """In units of a small letter's height and without slant, so that fonts can be mixed."""
    heights = [np.ptp([p.imag for s in letters[c][1] for p in s]) for c in "acemnouvw"]
    unit = float(np.median(heights))
    moves = np.concatenate([np.diff(s) for c in "bdhklptn" for s in letters[c][1]])
    steep = moves[np.abs(moves.imag) > 0.7 * np.abs(moves.real)]
    slant = float(np.median(steep.real / steep.imag))
    return {
        character: (advance / unit, [[(p - slant * p.imag) / unit for p in s] for s in strokes])
        for character, (advance, strokes) in letters.items()
    }


def write_glyphs(file: Path, cache: Path) -> None:
    lines = []
    for name, use, font in font_files(cache):
        for character, (advance, strokes) in upright(font_letters(font)).items():
            form = "|".join(" ".join(f"{p.real:.3f},{p.imag:.3f}" for p in s) for s in strokes)
            lines.append(f"{name}\t{use}\t{character}\t{advance:.3f}\t{form}\n")
    file.write_text("".join(lines), encoding="utf-8")


def write_words(file: Path, cache: Path) -> None:
    """Each word of ICD-10-CM twice, and every fourth word of a general dictionary."""
    text = " ".join(icd10cm().itertext())
    medical = sorted(set(re.findall(r"\b[a-z]{2,}\b", text.lower())))
    dictionary = packages.debian("wamerican", cache) / "usr/share/dict/american-english"
    general = re.findall(r"^[a-z]+$", dictionary.read_text(encoding="utf-8"), re.MULTILINE)
    file.write_text("\n".join(2 * medical + general[::4]), encoding="utf-8")


def write_sources(cache: Path) -> Path:
    """Fills the cache's folder `latin`, and gives it."""
    own, downloads = cache / "latin", cache / "packages"
    for folder in (own, downloads):
        folder.mkdir(parents=True, exist_ok=True)
    write_glyphs(own / "glyphs.tsv", downloads)
    write_words(own / "words.txt", downloads)
    return own

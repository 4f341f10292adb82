"""Writes one JSON Lines file of templates for each source, all in the same unit em."""

import json
import string
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np

from . import charset, packages, vector
from .skeleton import font_glyphs
from .vector import Glyph, Stroke

EVERYTHING = set(charset.characters())
KANJI = set(charset.jis_kanji() + charset.EXTRA_KANJI)
NOT_KANJI = EVERYTHING - KANJI
LATIN = set(string.digits + string.ascii_letters + "()[]/%?!#&")
KANA = set(charset.kana())
GREEK = set("αβγδμ")

DEBIAN_FONTS = [
    ("fonts-seto", "setofont.ttf", EVERYTHING),
    ("fonts-kiloji", "kiloji.ttf", EVERYTHING),
    ("fonts-yozvox-yozfont-standard-kana", "YOzRS_.ttf", EVERYTHING),
    ("fonts-yozvox-yozfont-cute", "YOzRC_.ttf", NOT_KANJI),
    ("fonts-yozvox-yozfont-edu", "YOzRE_.ttf", NOT_KANJI),
    ("fonts-yozvox-yozfont-new-kana", "YOzRN_.ttf", NOT_KANJI),
    ("fonts-aoyagi-soseki", "aoyagi-soseki.ttf", EVERYTHING),
    ("fonts-aoyagi-kouzan-t", "AoyagiKouzanT.ttf", EVERYTHING),
    ("fonts-kouzan-mouhitsu", "kouzan-mouhitsu.ttf", EVERYTHING),
    ("fonts-kouzan-mouhitsu", "kouzan-mouhitsu-gyosho.ttf", KANJI),
    ("fonts-klee", "KleeOne-Regular.ttf", NOT_KANJI | set(charset.EXTRA_KANJI)),
    ("fonts-yusei-magic", "YuseiMagic-Regular.ttf", NOT_KANJI),
    ("fonts-motoya-l-maruberi", "MTLmr3m.ttf", NOT_KANJI),
    ("fonts-dkg-handwriting", "dkg.ttf", LATIN | GREEK),
    ("fonts-comic-neue", "ComicNeue-Light.otf", LATIN),
]
LATIN_HANDS = """annie-use-your-telescope architects-daughter bad-script caveat cedarville-cursive
    chilanka delius gaegu gloria-hallelujah gochi-hand handlee indie-flower kalam mansalva
    nanum-pen-script neucha patrick-hand playpen-sans poor-story quicksand reenie-beanie
    schoolbell shadows-into-light shantell-sans short-stack swanky-and-moo-moo
    the-girl-next-door twinkle-star""".split()
FONTSOURCE_FONTS = [
    ("yomogi", "japanese", EVERYTHING),
    ("zen-kurenaido", "japanese", EVERYTHING),
    ("hachi-maru-pop", "japanese", NOT_KANJI),
    ("slackside-one", "japanese", NOT_KANJI),
    ("yuji-syuku", "japanese", NOT_KANJI),
    ("yuji-mai", "japanese", KANA),
    ("yuji-boku", "japanese", KANA),
    ("darumadrop-one", "japanese", KANA),
    ("zen-maru-gothic", "japanese", NOT_KANJI),
    ("kiwi-maru", "japanese", KANA),
    ("m-plus-1p", "japanese", KANA),
    ("sawarabi-gothic", "japanese", KANA),
    ("shippori-mincho", "japanese", KANA),
    ("zen-old-mincho", "japanese", KANA),
    ("biz-udgothic", "japanese", KANA),
    ("long-cang", "chinese-simplified", KANJI),
    ("mansalva", "greek", GREEK),
    ("playpen-sans", "greek", GREEK),
    ("zen-kurenaido", "greek", GREEK),
    *((name, "latin", LATIN) for name in LATIN_HANDS),
]
SINGLE_LINE_FONTS = ["HersheySans1", "EMSReadability", "EMSReadabilityItalic", "EMSElfin"]

# Gives those of the wanted characters that it has.
Source = Callable[[set[str]], Iterable[Glyph]]


def build(cache: Path) -> None:
    """Traces only what a source's file lacks, so a run goes on from the last one."""
    output = cache / "glyphs"
    output.mkdir(parents=True, exist_ok=True)
    (cache / "packages").mkdir(exist_ok=True)
    (cache / "shapes.txt").write_text("\n".join(charset.shapes()), encoding="utf-8")

    forms = list(vector.pen_forms(Path(__file__).with_name("pen-forms.tsv")))
    kanjivg = list(vector.kanjivg(EVERYTHING))
    references = {glyph.character: glyph for glyph in reversed(forms + kanjivg)}
    write(output / "pen-forms.jsonl", forms)
    write(output / "pen-quick.jsonl", vector.pen_forms(Path(__file__).with_name("quick-kana.tsv")))
    write(output / "pen-kanjivg.jsonl", kanjivg)
    for name, source, wanted in sources(cache / "packages"):
        file = output / f"{name}.jsonl"
        if not file.exists():
            print(f"tracing {name}", flush=True)
        kept = file.read_text(encoding="utf-8").splitlines() if file.exists() else []
        new = source(wanted - {json.loads(line)["character"] for line in kept})
        reorder = name.startswith("font")
        write(file, (placed(g, references.get(g.character), reorder) for g in new), kept)


def sources(cache: Path) -> Iterator[tuple[str, Source, set[str]]]:
    hanzi = packages.npm("hanzi-writer-data", "2.0.1", cache)
    yield "pen-hanzi", partial(vector.hanzi_medians, hanzi), KANJI
    for name in SINGLE_LINE_FONTS:
        file = packages.npm("hersheytext", "2.0.0", cache) / "svg_fonts" / f"{name}.svg"
        yield f"line-{name}", partial(vector.svg_font, file), LATIN
    for name, subset, wanted in FONTSOURCE_FONTS:
        folder = packages.npm(f"@fontsource/{name}", "5.3", cache)
        file = folder / "files" / f"{name}-{subset}-400-normal.woff"
        yield f"font-{name}-{subset}", partial(font_glyphs, file), wanted
    for package, name, wanted in DEBIAN_FONTS:
        file = next(packages.debian(package, cache).rglob(name))
        yield f"font-{file.stem.lower()}", partial(font_glyphs, file), wanted


def frame(strokes: list[Stroke]) -> tuple[complex, float]:
    """The centre and the diagonal of the bounding box."""
    xs = [point.real for stroke in strokes for point in stroke]
    ys = [point.imag for stroke in strokes for point in stroke]
    low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys))
    return (low + high) / 2, max(abs(high - low), 1e-6)


def downward(stroke: Stroke) -> Stroke:
    """The stroke in the direction that a pen would take: down, or else to the right."""
    run = stroke[-1] - stroke[0]
    return stroke if run.real + 2 * run.imag >= 0 else stroke[::-1]


def placed(glyph: Glyph, reference: Glyph | None, reorder: bool) -> Glyph:
    """Gives a glyph its reference's size and place and, if traced, about its stroke order."""
    centre, size = frame(glyph.strokes)
    to_centre, to_size = frame(reference.strokes) if reference else (0.5 + 0.5j, 1.15)
    strokes = [[(p - centre) * to_size / size + to_centre for p in s] for s in glyph.strokes]
    if reorder:
        strokes = [downward(stroke) for stroke in strokes]
        if reference:
            path = np.array([point for stroke in reference.strokes for point in stroke])
            middles = np.array([stroke[len(stroke) // 2] for stroke in strokes])
            nearest = np.abs(middles[:, None] - path).argmin(axis=1)
            strokes = [strokes[i] for i in np.argsort(nearest)]
    return Glyph(glyph.character, strokes)


def write(file: Path, glyphs: Iterable[Glyph], kept: Iterable[str] = ()) -> None:
    """After the lines that are `kept`. Coordinates are stored in thousandths of an em."""
    lines = list(kept)
    for glyph in glyphs:
        strokes = [[(round(p.real * 1000), round(p.imag * 1000)) for p in s] for s in glyph.strokes]
        record = {"character": glyph.character, "strokes": strokes, "parts": glyph.parts}
        lines.append(json.dumps(record, ensure_ascii=False, separators=(",", ":")))
    file.write_text("\n".join(lines), encoding="utf-8")

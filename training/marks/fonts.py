"""Sets the lines of type from which the made-up forms take their printed words."""

import random
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from glyphs import packages

ROOT = Path(__file__).resolve().parent.parent.parent
SIZE = 36
WIDTH = 24_000
JAPANESE = "training/clinical/patients.txt"
ENGLISH = "lexicons/english-words.tsv"
# Debian's package, the font's file, and the text that is set in it.
FONTS = [
    ("fonts-ipaexfont-gothic", "ipaexg.ttf", JAPANESE),
    ("fonts-ipaexfont-mincho", "ipaexm.ttf", JAPANESE),
    ("fonts-motoya-l-maruberi", "MTLmr3m.ttf", JAPANESE),
    ("fonts-dejavu-core", "DejaVuSans.ttf", ENGLISH),
    ("fonts-dejavu-core", "DejaVuSerif-Bold.ttf", ENGLISH),
]


def write_type(folder: Path, cache: Path) -> None:
    """One long line for each font, white on black."""
    folder.mkdir(parents=True, exist_ok=True)
    chance = random.Random(0)
    for package, name, source in FONTS:
        font = ImageFont.truetype(next(packages.debian(package, cache).rglob(name)), SIZE)
        lines = (ROOT / source).read_text(encoding="utf-8").splitlines()
        words = [line.split("\t")[0].rstrip("。").title() for line in chance.choices(lines, k=200)]
        text = "".join(f"{chance.randrange(20)}." * (chance.random() < 0.3) + it for it in words)
        image = Image.new("L", (WIDTH, SIZE))
        ImageDraw.Draw(image).text((0, 0.86 * SIZE), text[:1200], 255, font, "ls")
        image.save(folder / f"{Path(name).stem}.png")

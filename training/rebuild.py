"""Rebuilds models/ink.model, or another, from registry packages. Run it through `npm run train`."""

import argparse
import csv
import os
import shutil
import subprocess
from pathlib import Path

from glyphs import packages
from latin import english

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / ".cache" / "training"
TOOL = ROOT / "target" / "release" / "karute-ink-training"
MODEL = ROOT / "models" / "ink.model"
SAMPLES = 4_200_000
LINE_FRAMES = 92_000_000
LATIN_SAMPLES = 2_368_000
MARKS_SAMPLES = 2_816_000
# The network of the first release, which saw about 18 million characters of simpler hands.
START = ROOT / "tests" / "fixtures" / "version-1.model"
WORD_FILES = ["Noun", "Noun.verbal", "Noun.adjv", "Adverb", "Adj", "Verb"]
# IPADIC gives rarer words a higher cost.
HIGHEST_COST = 7_000
WHERE_TO_GET_DIGITS = """It holds the real digits of "Pen-Based Recognition of Handwritten Digits",
from the UCI Machine Learning Repository (doi:10.24432/C5MG6K). models/ink.md says how to make it
from their original trajectories."""


def write_words() -> None:
    """Everyday words, which stand for whatever is written that is not in the lexicon."""
    folder = next(packages.debian("mecab-ipadic", CACHE / "packages").rglob("Noun.csv")).parent
    words: set[str] = set()
    for name in WORD_FILES:
        rows = csv.reader((folder / f"{name}.csv").read_text(encoding="euc_jp").splitlines())
        words.update(row[0] for row in rows if int(row[3]) < HIGHEST_COST)
    (CACHE / "words.tsv").write_text("\n".join(["word", *sorted(words)]), encoding="utf-8")


def build_tool() -> None:
    target = ["--target-dir", str(TOOL.parent.parent)]
    subprocess.run(["cargo", "build", "--release", "-p", TOOL.name, *target], check=True)


# These import late, so that --help and --english need no torch.
def prepare_pen() -> None:
    from glyphs import build

    build.build(CACHE)
    write_words()
    build_tool()


def rebuild_pen(samples: int, threads: int, start: Path | None) -> None:
    from characters import teach

    prepare_pen()
    teach(CACHE, TOOL, samples, threads, start)
    subprocess.run([TOOL, "fit"], check=True)


def add_characters(threads: int) -> None:
    from additions import extend

    prepare_pen()
    extend(CACHE, TOOL, MODEL, threads)
    subprocess.run([TOOL, "extend"], check=True)


def rebuild_line(digits: Path, frames: int, threads: int) -> None:
    if not digits.is_file():
        raise SystemExit(f"There is no {digits}.\n{WHERE_TO_GET_DIGITS}")
    from latin.sources import write_sources
    from line.rebuild import teach

    prepare_pen()
    write_sources(CACHE)
    shutil.copyfile(digits, CACHE / digits.name)
    teach(CACHE, TOOL, frames, threads)
    subprocess.run([TOOL, "line", "attach", MODEL], check=True)
    subprocess.run([TOOL, "rank"], check=True)


def rebuild_latin(samples: int, threads: int) -> None:
    from latin.rebuild import model

    build_tool()
    (ROOT / "models" / "latin.model").write_bytes(model(CACHE, TOOL, samples, threads))


def rebuild_marks(samples: int, threads: int) -> None:
    from marks.rebuild import model

    build_tool()
    (ROOT / "models" / "marks.model").write_bytes(model(CACHE, TOOL, samples, threads))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    what = parser.add_mutually_exclusive_group()
    what.add_argument("--from-scratch", action="store_true", help="start from random weights")
    what.add_argument(
        "--line",
        type=Path,
        metavar="FOLDER",
        help="rebuild the pen's line network, with the real digits in FOLDER/pendigits.jsonl",
    )
    what.add_argument("--add", action="store_true", help="teach the pen the charset's new shapes")
    what.add_argument("--latin", action="store_true", help="rebuild models/latin.model")
    what.add_argument("--marks", action="store_true", help="rebuild models/marks.model")
    what.add_argument("--english", action="store_true", help="rebuild lexicons/english-*.tsv")
    parser.add_argument("--samples", type=int, help="synthetic characters, frames, words or marks")
    parser.add_argument("--threads", type=int, default=max(1, (os.cpu_count() or 2) - 1))
    arguments = parser.parse_args()
    os.chdir(ROOT)
    if arguments.english:
        english.main()
    elif arguments.line:
        digits = Path(os.environ.get("INIT_CWD", "."), arguments.line, "pendigits.jsonl")
        rebuild_line(digits, arguments.samples or LINE_FRAMES, arguments.threads)
    elif arguments.add:
        add_characters(arguments.threads)
    elif arguments.latin:
        rebuild_latin(arguments.samples or LATIN_SAMPLES, arguments.threads)
    elif arguments.marks:
        rebuild_marks(arguments.samples or MARKS_SAMPLES, arguments.threads)
    else:
        start = None if arguments.from_scratch else START
        rebuild_pen(arguments.samples or SAMPLES, arguments.threads, start)


if __name__ == "__main__":
    main()

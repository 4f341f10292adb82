"""Rebuilds models/ink.model, or another, from registry packages. Run it through `npm run train`."""

import argparse
import csv
import os
import subprocess
from pathlib import Path

from glyphs import packages
from latin import english

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / ".cache" / "training"
TOOL = ROOT / "target" / "release" / "karute-ink-training"
SAMPLES = 4_200_000
LATIN_SAMPLES = 2_368_000
MARKS_SAMPLES = 2_816_000
# The network of the first release, which saw about 18 million characters of simpler hands.
START = ROOT / "tests" / "fixtures" / "version-1.model"
WORD_FILES = ["Noun", "Noun.verbal", "Noun.adjv", "Adverb", "Adj", "Verb"]
# IPADIC gives rarer words a higher cost.
HIGHEST_COST = 7_000


def write_words() -> None:
    """Everyday words, which stand for whatever is written that is not in the lexicon."""
    folder = next(packages.debian("mecab-ipadic", CACHE / "packages").rglob("Noun.csv")).parent
    words: set[str] = set()
    for name in WORD_FILES:
        rows = csv.reader((folder / f"{name}.csv").read_text(encoding="euc_jp").splitlines())
        words.update(row[0] for row in rows if int(row[3]) < HIGHEST_COST)
    (CACHE / "words.tsv").write_text("\n".join(["word", *sorted(words)]), encoding="utf-8")


def build_tool() -> None:
    subprocess.run(["cargo", "build", "--release", "-p", TOOL.name], check=True)


# These import late, so that --help and --english need no torch.
def rebuild_pen(samples: int, threads: int, start: Path | None) -> None:
    from characters import teach
    from glyphs import build

    build.build(CACHE)
    write_words()
    build_tool()
    teach(CACHE, TOOL, samples, threads, start)
    subprocess.run([TOOL, "fit"], check=True)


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
    what.add_argument("--latin", action="store_true", help="rebuild models/latin.model")
    what.add_argument("--marks", action="store_true", help="rebuild models/marks.model")
    what.add_argument("--english", action="store_true", help="rebuild lexicons/english-*.tsv")
    parser.add_argument("--samples", type=int, help="synthetic characters, words or marks to see")
    parser.add_argument("--threads", type=int, default=max(1, (os.cpu_count() or 2) - 1))
    arguments = parser.parse_args()
    os.chdir(ROOT)
    if arguments.english:
        english.main()
    elif arguments.latin:
        rebuild_latin(arguments.samples or LATIN_SAMPLES, arguments.threads)
    elif arguments.marks:
        rebuild_marks(arguments.samples or MARKS_SAMPLES, arguments.threads)
    else:
        start = None if arguments.from_scratch else START
        rebuild_pen(arguments.samples or SAMPLES, arguments.threads, start)


if __name__ == "__main__":
    main()

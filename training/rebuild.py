"""Rebuilds models/ink.model from registry packages. Run it through `npm run train`."""

import argparse
import csv
import os
import subprocess
from pathlib import Path

from glyphs import build, packages

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / ".cache" / "training"
TOOL = ROOT / "target" / "release" / "karute-ink-training"
SAMPLES = 4_200_000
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--samples", type=int, default=SAMPLES, help="synthetic characters to see")
    parser.add_argument("--threads", type=int, default=max(1, (os.cpu_count() or 2) - 1))
    parser.add_argument("--from-scratch", action="store_true", help="start from random weights")
    arguments = parser.parse_args()
    # Imported late, so that --help needs no torch.
    from train import train

    os.chdir(ROOT)
    build.build(CACHE)
    write_words()
    subprocess.run(["cargo", "build", "--release", "-p", TOOL.name], check=True)
    start = None if arguments.from_scratch else START
    train(CACHE, TOOL, arguments.samples, arguments.threads, start)
    subprocess.run([TOOL, "fit"], check=True)


if __name__ == "__main__":
    main()

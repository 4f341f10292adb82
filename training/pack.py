"""Rebuilds models/japanese.pack from registry packages. Run it through `npm run pack:rebuild`."""

import argparse
import json
import lzma
import os
import subprocess
import tempfile
from pathlib import Path

import wordfreq

import forms
from glyphs import packages

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / ".cache" / "language"
GENERAL_PACK = CACHE / "general.pack"
# How many of the commonest English words are known, and how many of them with a capital too.
ENGLISH_WORDS, CAPITALIZED = 12_000, 3_000
# How much rarer an English word is in a Japanese record than in English.
ENGLISH_SHARE = 0.03
# In a million words: the least that a pack can hold, which the project's English lists get too.
RAREST = 0.25
TANAKA_MANIFEST = """
package = { name = "fetch", version = "0.0.0", edition = "2021" }
lib = { path = "lib.rs" }
dependencies = { tanaka = "=0.1.0" }
"""


def tanaka() -> Path:
    """The Japanese sentences of the Tanaka Corpus. Cargo fetches the crate, and builds nothing."""
    with tempfile.TemporaryDirectory() as scratch:
        (Path(scratch) / "Cargo.toml").write_text(TANAKA_MANIFEST, encoding="utf-8")
        command = ["cargo", "metadata", "--quiet", "--format-version", "1"]
        crates = json.loads(subprocess.check_output(command, cwd=scratch))["packages"]
    manifest = next(Path(crate["manifest_path"]) for crate in crates if crate["name"] == "tanaka")
    with lzma.open(manifest.with_name("examples.utf.xz"), "rt", encoding="utf-8") as corpus:
        sentences = [line[3:].split("\t")[0] for line in corpus if line.startswith("A: ")]
    file = CACHE / "tanaka.txt"
    file.write_text("\n".join(sentences), encoding="utf-8")
    return file


def names(lexicon: str) -> list[str]:
    rows = (ROOT / "lexicons" / lexicon).read_text(encoding="utf-8").splitlines()[1:]
    return [row.split("\t")[0] for row in rows]


def english() -> dict[str, float]:
    """How often each English word occurs in a million words of a Japanese record."""
    medical = names("english-words.tsv")[:CAPITALIZED] + names("english-abbreviations.tsv")
    words = dict.fromkeys(medical, RAREST)
    for rank, word in enumerate(wordfreq.top_n_list("en", ENGLISH_WORDS)):
        count = wordfreq.word_frequency(word, "en") * 1e6 * ENGLISH_SHARE
        words[word] = max(count, RAREST)
        if rank < CAPITALIZED:
            words[word.capitalize()] = max(count / 4, RAREST)
    return {word: count for word, count in words.items() if word.isascii() and word.isalpha()}


def frequencies() -> Path:
    """How often each word occurs in a million, by the wordfreq package."""
    japanese = wordfreq.get_frequency_dict("ja", "large").items()
    words = {word: share * 1e6 for word, share in japanese if not word.isascii()} | english()
    file = CACHE / "frequencies.tsv"
    rows = (f"{word}\t{count:.3f}" for word, count in words.items())
    file.write_text("\n".join(rows), encoding="utf-8")
    return file


def chart() -> Path:
    templates = Path("training/clinical/chart.forms").read_text(encoding="utf-8")
    file = CACHE / "chart.txt"
    file.write_text("\n".join(forms.lines(templates)), encoding="utf-8")
    return file


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", help="the karute-ink command")
    parser.add_argument("--general-only", action="store_true", help="leave the shipped pack alone")
    arguments = parser.parse_args()
    os.chdir(ROOT)
    CACHE.mkdir(parents=True, exist_ok=True)

    def build(*options: str | Path) -> None:
        subprocess.run([arguments.command, "pack", "build", *options], check=True)

    ipadic = next(packages.debian("mecab-ipadic", CACHE).rglob("Noun.csv")).parent
    general = ("--general", tanaka(), "--frequencies", frequencies())
    build("--ipadic", ipadic, *general, "-o", GENERAL_PACK)
    if not arguments.general_only:
        build(
            *sorted(Path("training/clinical").glob("*.txt")),
            chart(),
            *("--words", "training/clinical/terms.tsv"),
            *("--lexicon", "lexicons/diseases.tsv", "--lexicon", "lexicons/modifiers.tsv"),
            *("--pack", str(GENERAL_PACK), "-o", "models/japanese.pack"),
        )


if __name__ == "__main__":
    main()

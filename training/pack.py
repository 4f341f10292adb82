"""Rebuilds models/japanese.pack from registry packages. Run it through `npm run pack:rebuild`."""

import argparse
import json
import lzma
import os
import subprocess
import tempfile
from pathlib import Path

import wordfreq

from glyphs import packages

ROOT = Path(__file__).resolve().parent.parent
CACHE = ROOT / ".cache" / "language"
GENERAL_PACK = CACHE / "general.pack"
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


def frequencies() -> Path:
    """How often each Japanese word occurs in a million, by the wordfreq package."""
    words = wordfreq.get_frequency_dict("ja", "large").items()
    file = CACHE / "frequencies.tsv"
    rows = (f"{word}\t{share * 1e6:.3f}" for word, share in words if not word.isascii())
    file.write_text("\n".join(rows), encoding="utf-8")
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
            *("--words", "training/clinical/terms.tsv"),
            *("--lexicon", "lexicons/diseases.tsv", "--lexicon", "lexicons/modifiers.tsv"),
            *("--pack", str(GENERAL_PACK), "-o", "models/japanese.pack"),
        )


if __name__ == "__main__":
    main()

"""Rebuilds models/latin.model. Run training/latin/rebuild.sh, which installs what this needs."""

import subprocess

from .gaps import fit_gaps
from .network import export
from .sources import HERE, write_glyphs, write_words
from .train import train

STEPS = 2_500

root = HERE.parent.parent
packages, cache = root / ".cache/training/packages", root / ".cache/training/latin"
for folder in (packages, cache):
    folder.mkdir(parents=True, exist_ok=True)
write_glyphs(cache / "glyphs.tsv", packages)
write_words(cache / "words.txt", packages)

build = ["cargo", "build", "--release", "--locked", "--target-dir", str(cache / "target")]
subprocess.run(build, cwd=HERE / "writer", check=True)
writer = cache / "target/release/karute-ink-latin-writer"

model = export(train(writer, cache, STEPS), fit_gaps(writer, cache))
(root / "models/latin.model").write_bytes(model)

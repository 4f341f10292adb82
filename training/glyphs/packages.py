"""Fetches and unpacks the Debian and npm packages that hold the sources."""

import shutil
import subprocess
import tempfile
from pathlib import Path


def debian(name: str, cache: Path) -> Path:
    folder = cache / name
    if not folder.exists():
        with tempfile.TemporaryDirectory() as scratch:
            subprocess.run(["apt-get", "download", "-qq", name], cwd=scratch, check=True)
            archive = next(Path(scratch).glob("*.deb"))
            subprocess.run(["dpkg-deb", "-x", archive, "package"], cwd=scratch, check=True)
            shutil.move(Path(scratch) / "package", folder)
    return folder


def npm(name: str, version: str, cache: Path) -> Path:
    folder = cache / name.lstrip("@").replace("/", "-")
    if not folder.exists():
        with tempfile.TemporaryDirectory() as scratch:
            command = ["npm", "pack", "--silent", f"{name}@{version}"]
            subprocess.run(command, cwd=scratch, check=True)
            archive = next(Path(scratch).glob("*.tgz"))
            subprocess.run(["tar", "xzf", archive], cwd=scratch, check=True)
            shutil.move(Path(scratch) / "package", folder)
    return folder

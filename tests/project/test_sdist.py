"""The source archive holds the project's files, and nothing that merely lies beside them."""

import shutil
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
STRAYS = ["notes.md", "try.py", "part.json", ".env", "env/lib/a.py", "old/src/permrank/a.py"]
STRAYS += ["docs/ranks.csv", "tests/part.json", "src/permrank/_native.so", "native/a.hpp.orig"]


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a clone")
def test_the_sdist_holds_the_tracked_files(tmp_path):
    pytest.importorskip("scikit_build_core")
    listed = subprocess.check_output(["git", "ls-files"], cwd=ROOT, text=True).splitlines()
    tracked = [name for name in listed if (ROOT / name).exists()]
    for name in tracked + STRAYS:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / (name if name in tracked else "LICENSE"), tmp_path / name)
    build = "from scikit_build_core.build import build_sdist; build_sdist('dist')"
    subprocess.run([sys.executable, "-c", build], cwd=tmp_path, check=True)
    with tarfile.open(*tmp_path.glob("dist/*")) as archive:
        held = {name.partition("/")[2] for name in archive.getnames()}
    assert held == {*tracked, "PKG-INFO"}

"""Libraries are imported on use, in the caller's own thread."""

import subprocess
import sys

import pytest

SAMPLE = "from permrank import Av\nprint(Av(21).of_length(3).sample(1).tolist())\n"


@pytest.mark.parametrize("name", ["random", "secrets", "token"])
def test_a_script_that_hides_a_standard_module_ends_with_an_import_error(name, tmp_path):
    (script := tmp_path / f"{name}.py").write_text(SAMPLE)
    done = subprocess.run([sys.executable, script], capture_output=True, text=True, timeout=60)
    assert done.returncode == 1
    assert "ImportError" in done.stderr


def test_a_short_count_imports_no_large_library():
    code = "import sys, permrank; permrank.Av(231).count(7); print(*sys.modules)"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert not {"numpy", "gmpy2", "flint", "tqdm"} & set(done.stdout.split())

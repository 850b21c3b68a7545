"""How many cores a call uses when it is not told."""

import os
import subprocess
import sys

import pytest

from permrank._support import arguments
from permrank._support.cores import cpu_quota

V1 = {"cpu/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/\n", {"cpu.max": "150000 100000\n"}, 2),
        ("0::/\n", {"cpu.max": "5000 100000\n"}, 1),
        ("0::/\n", {"cpu.max": "max 100000\n"}, 64),
        ("0::/\n", {"cpu.max": "9900000 100000\n"}, 64),
        ("0::/a/b\n", {"a/cpu.max": "300000 100000\n", "a/b/cpu.max": "500000 100000\n"}, 3),
        ("3:cpuset:/\n2:cpu,cpuacct:/hidden\n", {**V1, "cpu/cpu.cfs_quota_us": "400000\n"}, 4),
        ("1:cpu:/\n0::/\n", {**V1, "cpu/cpu.cfs_quota_us": "-1\n"}, 64),
        ("", {}, 64),
    ],
)
def test_quotas(groups, files, cores, tmp_path, monkeypatch):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in {"proc/self/cgroup": groups, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(64), raising=False)
    monkeypatch.setattr(arguments, "stated_cores", lambda: None)
    monkeypatch.setattr(arguments, "cpu_quota", lambda: cpu_quota(str(tmp_path)))
    assert arguments.usable_cores() == cores


@pytest.mark.parametrize(
    ("variable", "options", "stated"),
    [("37", [], 37), ("37", ["-X", "cpu_count=41"], 41), ("default", [], None)],
)
def test_a_stated_count(variable, options, stated):
    code = (
        "from permrank._support import arguments as a; print(a.stated_cores() and a.usable_cores())"
    )
    environment = {**os.environ, "PYTHON_CPU_COUNT": variable}
    shown = subprocess.check_output([sys.executable, *options, "-c", code], env=environment)
    assert shown.decode() == f"{stated}\n"

"""The limits that Python's options and Linux put on the number of cores. Each is read once."""

from __future__ import annotations

import os
import sys
from contextlib import suppress
from functools import lru_cache


@lru_cache(maxsize=1)
def stated_cores() -> int | None:
    """What `-X cpu_count` or PYTHON_CPU_COUNT says, which Python itself heeds only from 3.13."""
    with suppress(ValueError):
        stated = int(sys._xoptions.get("cpu_count") or os.environ.get("PYTHON_CPU_COUNT", ""))
        if stated > 0:
            return stated
    return None


@lru_cache(maxsize=1)
def cpu_quota(root: str = "") -> int | None:
    """The least quota of our control group and of those above it, rounded up to whole cores."""
    quotas = []
    for line in _read(f"{root}/proc/self/cgroup").splitlines():
        controllers, _, group = line.partition(":")[2].partition(":")
        if not controllers:
            mount, files = "/sys/fs/cgroup", ["cpu.max"]
        elif "cpu" in controllers.split(","):
            mount, files = "/sys/fs/cgroup/cpu", ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
        else:
            continue
        folder = root + mount
        for name in group.rstrip("/").split("/"):
            folder += name + "/"
            with suppress(ValueError):  # No quota reads as "max", as -1, or as nothing.
                quota, period = map(int, " ".join(_read(folder + file) for file in files).split())
                if quota > 0 and period > 0:
                    quotas.append(-(-quota // period))
    return min(quotas, default=None)


def _read(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""

"""How a sweep's workers start and end, and that those nobody asked for change nothing."""

import decimal
import importlib.util
import math
import multiprocessing
import operator
import os
import signal
import subprocess
import sys
from collections import Counter
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager
from subprocess import PIPE

import pytest
import reference

from permrank import Av
from permrank._sweep import driver

PERMS = Av(231).of_length(6)
MEMBERS = reference.members("231", 6)
FIRSTS = Counter(perm[0] for perm in MEMBERS)


@contextmanager
def python(code, *arguments, **variables):
    command = [sys.executable, "-c", code, *map(str, arguments)]
    environment = {**os.environ, **variables}
    with subprocess.Popen(command, stdout=PIPE, stderr=PIPE, text=True, env=environment) as process:
        try:
            yield process
        finally:
            process.kill()


def output(process):
    """Workers share its pipes, so this waits for them too. The limit only turns a hang red."""
    return process.communicate(timeout=40)


STOPS_EARLY = """
import subprocess, sys, time
sys.modules["psutil"] = None
from permrank import Av

def first_or_stuck(perm):
    if perm != (1, 2, 3, 4, 5, 6):
        subprocess.run([sys.executable, "-c", "import time; time.sleep(60)"])
    return time.sleep(0.3) or True

print(Av(231).of_length(6).find(first_or_stuck, workers=3))
"""


def test_an_early_stop_is_quiet_and_ends_all_work_with_neither_psutil_nor_pgrep():
    with python(STOPS_EARLY, PATH="") as process:
        assert output(process) == ("(0, (1, 2, 3, 4, 5, 6))\n", "")


TERMINATED = """
import os, sys, time
from permrank import Av

def on_batch(rows):
    os.write(1, b"working\\n")
    return time.sleep(int(sys.argv[1])) or bytes(10**7)

Av(231).of_length(6).map_reduce(on_batch, lambda a, b: time.sleep(60), workers=2)
"""


@pytest.mark.parametrize(("seconds", "number"), [(0, signal.SIGTERM), (60, signal.SIGKILL)])
def test_workers_end_with_their_parent(seconds, number):
    with python(TERMINATED, seconds) as process:
        assert process.stdout.readline() == "working\n"
        process.send_signal(number)
        assert output(process)[1] == ""


def test_a_worker_that_dies_is_an_error():
    with pytest.raises(BrokenProcessPool, match="ended unexpectedly"):
        PERMS.distribution(lambda perm: os._exit(1), workers=2)
    assert not [child for child in multiprocessing.active_children() if "Loky" in child.name]


@pytest.fixture
def long(monkeypatch):
    """A sweep with no `workers` spreads from its first member, as a long one does later."""
    advance = driver._State.advance
    monkeypatch.setattr(driver, "thread_count", lambda workers, name: workers or 2)
    monkeypatch.setattr(
        driver._State, "advance", lambda *given, while_short=False: while_short or advance(*given)
    )


def test_in_a_daemonic_worker(long, monkeypatch):
    monkeypatch.setitem(multiprocessing.current_process()._config, "daemon", True)
    assert PERMS.distribution(operator.itemgetter(0)) == FIRSTS
    with pytest.raises(ValueError, match="pass workers=1"):
        PERMS.distribution(operator.itemgetter(0), workers=2)


@pytest.mark.parametrize("sentinel", [object(), math.nan, lambda: None])
def test_a_result_that_differs_from_its_copy(long, sentinel):
    counts = PERMS.distribution(lambda perm: (sentinel,) if perm[0] == 6 else None)
    assert counts == {None: 132 - FIRSTS[6], (sentinel,): FIRSTS[6]}


def test_an_exception_is_the_original(long):
    error = KeyError(lambda: None)

    def fail(perm):
        raise error

    with pytest.raises(KeyError) as caught:
        PERMS.find(fail)
    assert (caught.value is error, error.rank) == (True, 0)


def test_a_worker_that_dies_unasked(long):
    here = os.getpid()
    assert PERMS.distribution(lambda p: p[0] if os.getpid() == here else os._exit(1)) == FIRSTS


def test_the_precision_of_decimals(long):
    with decimal.localcontext(decimal.Context(prec=3)):
        assert PERMS.distribution(lambda perm: str(decimal.Decimal(1) / 3)) == {"0.333": 132}


MODULE = """
import os, time
STARTED, WANTED = time.time(), set()

def is_wanted(perm):
    return perm[0] in WANTED

def process(perm):
    return is_wanted(perm) or os.getpid()
"""


@pytest.fixture
def module(tmp_path, monkeypatch):
    (tmp_path / "by_path.py").write_text(MODULE)
    spec = importlib.util.spec_from_file_location("by_path", tmp_path / "by_path.py")
    module = importlib.util.module_from_spec(spec)
    monkeypatch.setitem(sys.modules, "by_path", module)
    spec.loader.exec_module(module)
    return module


def test_a_module_loaded_by_path(long, module):
    assert PERMS.distribution(module.is_wanted) == {False: 132}


def test_a_module_that_has_changed_since_its_import(long, module, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    assert os.getpid() not in PERMS.distribution(module.process)
    module.WANTED.add(6)
    assert PERMS.distribution(lambda perm: module.process(perm) is True)[True] == FIRSTS[6]


SWEEPS_WHEN_IMPORTED = """
import os
from permrank import Av

os.environ["DEPTH"] += "+"
assert len(os.environ["DEPTH"]) < 3

def first(perm):
    return perm[0]

print(Av(231).of_length(3).distribution(first, workers=2)[1])
"""


def test_a_module_that_sweeps_when_it_is_imported(tmp_path):
    (tmp_path / "study.py").write_text(SWEEPS_WHEN_IMPORTED)
    with python(
        f"import sys; sys.path.append({str(tmp_path)!r}); import study", DEPTH=""
    ) as process:
        out, errors = output(process)
    assert (set(out.split()), errors) == ({"2"}, "")


def test_a_bar_and_workers_leave_the_start_method_open():
    code = (
        "import multiprocessing; from permrank import Av;"
        "Av(231).of_length(4).distribution(len, progress=True, workers=2);"
        "print(multiprocessing.get_start_method(allow_none=True))"
    )
    with python(code) as process:
        assert output(process)[0] == "None\n"


CLUSTER = """
import time
from distributed import LocalCluster

options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "protocol": "tcp://"}
cluster = LocalCluster(n_workers=1, threads_per_worker=1, processes=False, **options)
print(cluster.scheduler_address, flush=True)
time.sleep(60)
"""
STATS = "from permrank._cli import main; import sys; "
STATS += "sys.modules['permrank._cli.stats']._CONNECT_SECONDS = 2; main()"


def test_a_lost_scheduler_is_one_message(tmp_path):
    path = tmp_path / "saved.json"
    with python(CLUSTER) as cluster:
        address = cluster.stdout.readline().strip()
        options = ["--scheduler", address, "--checkpoint", path]
        with python(STATS, "stats", 231, 30, "peaks", *options) as command:
            while not path.exists() or '"done": "0x0"' in path.read_text():
                with pytest.raises(subprocess.TimeoutExpired):
                    command.wait(0.05)
            cluster.kill()
            assert output(command) == ("", f"Error: lost the Dask scheduler at {address}\n")
    assert command.returncode == 2

    def stop(done, size):
        raise InterruptedError(done > 0)

    with pytest.raises(InterruptedError, match="True"):
        Av(231).of_length(30).distribution(["peaks"], checkpoint=path, progress=stop)

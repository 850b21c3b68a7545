"""The lock that keeps two counts out of one folder.

It is a POSIX lock on a file. Such a lock holds between the hosts of an NFS, ends with its process,
and is not inherited by a forked worker. It does not tell one process's own counts apart, so those
are listed here.
"""

from __future__ import annotations

import errno
import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from permrank._support.sealed import refusal

_NAME = ".permrank-lock"
_IN_USE = "is in use by another count"

_holders: dict[tuple[int, int, int], object] = {}
"""By process, device and folder."""


@contextmanager
def locked(folder: str) -> Iterator[None]:
    status, holder = os.stat(folder), object()
    place = os.getpid(), status.st_dev, status.st_ino
    try:
        if _holders.setdefault(place, holder) is not holder:
            raise refusal(folder, _IN_USE)
        with _locked_file(folder):
            yield
    finally:
        if _holders.get(place) is holder:
            del _holders[place]


@contextmanager
def _locked_file(folder: str) -> Iterator[None]:
    path, process = os.path.join(folder, _NAME), os.getpid()
    handle = os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666)
    try:
        # If the file has gone since we opened it, a count that was using it has only just ended.
        if not _take(handle) or not _is_at(path, handle):
            raise refusal(folder, _IN_USE)
        try:
            yield
        finally:
            if os.getpid() == process:
                with suppress(OSError):
                    os.unlink(path)
    finally:
        os.close(handle)


def _take(handle: int) -> bool:
    try:
        fcntl.lockf(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # Any other error is from a file system that has no locks.
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


def _is_at(path: str, handle: int) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(handle))
    except FileNotFoundError:
        return False

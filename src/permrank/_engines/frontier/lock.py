"""The lock that keeps two counts out of one folder.

Earlier releases take `lockf` on the same file, and must be kept out too. But that lock is dropped
when its process closes any descriptor of the file, as a copy of the folder does. So we take a lock
that belongs to our own descriptor, of the kind that conflicts with `lockf` and holds across an NFS.
On Linux `flock` does not conflict with it, which also rules out the library filelock.
"""

from __future__ import annotations

import errno
import fcntl
import os
import struct
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from permrank._support.sealed import refusal

_NAME = ".permrank-lock"

_handles: set[int] = set()
"""The lock files that this process has open."""


def _close_inherited() -> None:
    """A forked worker shares our descriptors, and would keep the locks if it outlived us."""
    while _handles:
        os.close(_handles.pop())


os.register_at_fork(after_in_child=_close_inherited)


@contextmanager
def locked(folder: str) -> Iterator[None]:
    path = os.path.join(folder, _NAME)
    _handles.add(handle := os.open(path, os.O_RDWR | os.O_CREAT | os.O_NOFOLLOW, 0o666))
    is_ours = False
    try:
        # If the file has gone since we opened it, a count that was using it has only just ended.
        is_ours = _take(handle) and _is_at(path, handle)
        if not is_ours:
            raise refusal(folder, "is in use by another count")
        yield
    finally:
        if handle in _handles:  # In a forked child it is not.
            if is_ours:
                with suppress(OSError):
                    os.unlink(path)
            _handles.remove(handle)
            os.close(handle)


def _take(handle: int) -> bool:
    try:
        _lock(handle)
    except OSError as error:  # Any other error is from a file system that has no locks.
        return error.errno not in (errno.EACCES, errno.EAGAIN)
    return True


def _lock(handle: int) -> None:
    if sys.platform == "linux":
        whole_file = struct.pack("hhqqi4x", fcntl.F_WRLCK, os.SEEK_SET, 0, 0, 0)  # struct flock
        fcntl.fcntl(handle, fcntl.F_OFD_SETLK, whole_file)
    else:
        fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)


def _is_at(path: str, handle: int) -> bool:
    try:
        return os.path.samestat(os.stat(path), os.fstat(handle))
    except FileNotFoundError:
        return False

"""Output files that are replaced only when complete."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` if the block ends without an error.

    A device or a named pipe cannot be replaced, and is written directly.
    """
    if not path:
        raise ValueError("the file name is empty")
    exists = os.path.exists(path)
    # /dev/stdout may stand for a file that the shell has open.
    if exists and (not os.path.isfile(path) or path.startswith(("/dev/std", "/dev/fd/"))):
        with open(path, "ab") as device:
            yield device
        return
    target = os.path.realpath(path)  # A link stays a link.
    partial = os.path.join(os.path.dirname(target), f".permrank-{os.urandom(6).hex()}.partial")
    if exists:
        open(path, "ab").close()  # Renaming alone would replace a file that is read-only.
    try:
        with open(partial, "xb") as file:
            if exists:
                os.chmod(partial, stat.S_IMODE(os.stat(target).st_mode))
            yield file
        os.replace(partial, target)
    except OSError as error:
        if error.filename == partial:
            error.filename = path
        raise
    finally:
        with suppress(OSError):
            os.unlink(partial)

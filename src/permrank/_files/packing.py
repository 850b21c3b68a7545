"""The bytes of a file or pipe: a look at the first of them, and gzip undone as they arrive."""

from __future__ import annotations

from collections.abc import Callable

Read = Callable[[int], bytes]
"""Gives up to that many bytes without waiting for more, and none at the end."""

_CHUNK = 1 << 16
_GZIP = b"\x1f\x8b"


def starts_with(read: Read, signature: bytes) -> tuple[bool, Read]:
    """Whether the bytes start so, and a reader that gives them all again."""
    start = more = read(_CHUNK)
    while more and len(start) < len(signature) and signature.startswith(start):
        start += (more := read(_CHUNK))

    def again(size: int) -> bytes:
        nonlocal start
        chunk, start = start[:size], start[size:]
        return chunk or (more and read(size))  # A terminal reports its end only once.

    return start.startswith(signature), again


def uncompressed(read: Read) -> Read:
    """A reader of what gzip has compressed, or of the same bytes if it has not.

    `gzip.GzipFile` reads more before it gives all that it holds, so a pipe's answers would stall.
    """
    is_gzip, read = starts_with(read, _GZIP)
    if not is_gzip:
        return read
    import zlib

    member, waiting = zlib.decompressobj(16 + zlib.MAX_WBITS), b""

    def inflate(size: int) -> bytes:
        nonlocal member, waiting
        while True:
            if member.eof:  # Another file may be joined on, after zeros that fill a block.
                while not (waiting := waiting.lstrip(b"\0")):
                    if not (waiting := read(_CHUNK)):
                        return b""
                member = zlib.decompressobj(16 + zlib.MAX_WBITS)
            try:
                chunk = member.decompress(waiting, size)
            except zlib.error:
                raise ValueError("the compressed input is damaged") from None
            waiting = member.unused_data if member.eof else member.unconsumed_tail
            if chunk:
                return chunk
            if not member.eof and not waiting and not (waiting := read(_CHUNK)):
                raise ValueError("the compressed input is cut short")

    return inflate

"""The file from which a sweep resumes: how many members are done, and their result."""

from __future__ import annotations

import json
import os
import stat
from contextlib import suppress
from typing import Any

from permrank._support.sealed import another_job, opening, refusal, unseal, write_sealed
from permrank._sweep.fingerprint import RULES
from permrank._sweep.jobs import Job, Members
from permrank._sweep.values import decode, encode

FORMAT = "permrank checkpoint"
VERSION = 1

_START = opening(FORMAT)


class Checkpoint:
    def __init__(self, path: str | os.PathLike[str], members: Members, job: Job) -> None:
        self._path = os.fsdecode(path)
        self._job = {**members._identity(), **job.identity()}
        self._size, self._could_give = members.size, job.could_give
        self._identity = job.identity

    def load(self) -> tuple[int, Any] | None:
        """How many members are done and their result, or None if there is no file yet."""
        try:
            mode = os.stat(self._path).st_mode
        except FileNotFoundError:  # After any other error, the file may well be there.
            return None
        if not stat.S_ISREG(mode):
            raise self._refusal("is not a regular file")
        with open(self._path, "rb") as file:
            if file.read(len(_START)) != _START:
                raise self._refusal("is damaged, or is not a checkpoint")
            return self.parse(_START + file.read())

    def parse(self, data: bytes) -> tuple[int, Any]:
        try:
            content = json.loads(data)
            version = content["version"]
            if version == VERSION:
                intact = unseal(content)
                job, done = dict(content["job"]), int(content["done"], 16)
                result = decode(content["result"])
        except (ValueError, TypeError, LookupError, ArithmeticError, RecursionError):
            raise self._refusal("is damaged") from None
        except ImportError:
            raise self._refusal("holds Sage's numbers, and Sage cannot be imported") from None
        if version != VERSION:
            raise self._refusal("has a format that this release of permrank does not know")
        if intact and job != (ours := self._job_as_in(job)):
            raise another_job(self._path, job, ours)
        if not intact or not 0 <= done <= self._size or (done and not self._could_give(result)):
            raise self._refusal("is damaged")
        return done, result

    def save(self, done: int, result: Any) -> None:
        content = {
            "format": FORMAT,
            "version": VERSION,
            "job": self._job,
            "done": hex(done),
            "result": encode(result),
        }
        write_sealed(self._path, content)

    def _job_as_in(self, stored: dict[str, Any]) -> dict[str, Any]:
        """Our job, by the rules that the file follows. A fingerprint that names none follows 1."""
        function = stored.get("function")
        if isinstance(function, dict) and (rules := function.get("rules", 1)) in range(1, RULES):
            with suppress(TypeError):  # Rules 1 fail on some functions, so no file has those.
                return {**self._job, **self._identity(rules)}
        return self._job

    def _refusal(self, reason: str) -> ValueError:
        return refusal(self._path, reason)

"""A count to stop and resume, with its published terms."""

from permrank import Av

COUNTS = [1, 1, 2, 6, 24, 119, 694, 4578, 33184, 258757, 2136978, 18478134, 165857600, 1535336290]


HARD = Av(25314)


class Stop(Exception):
    pass

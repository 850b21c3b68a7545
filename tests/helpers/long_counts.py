"""A count to stop and resume, with its published terms."""

from permrank import Av

COUNTS = [1, 1, 2, 6, 24, 119, 694, 4578, 33184, 258757, 2136978, 18478134, 165857600, 1535336290]
COUNTS += [14584260700, 141603589300, 1400942032152, 14087464765300, 143689133196008]
"""A256195"""


HARD = Av(25314)


class Stop(Exception):
    pass

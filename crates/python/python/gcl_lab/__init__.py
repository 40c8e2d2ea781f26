"""Tells which embedding of a graph is best, without labels.

>>> import gcl_lab
>>> edges, _ = gcl_lab.lfr(300, 0.2)
>>> trained = gcl_lab.embed(edges, "verse", dim=8, steps=2000)
>>> ranking = gcl_lab.compare(edges, {"upside down": trained[::-1], "trained": trained})
>>> ranking[0].embedding
'trained'
"""

from gcl_lab import _native
from gcl_lab._algorithms import cluster, embed, lfr, sample, vertices
from gcl_lab._messages import GclWarning
from gcl_lab._results import Lfr, Ranking, Score
from gcl_lab._scoring import compare, score

__version__ = _native.VERSION
__all__ = [
    "GclWarning",
    "Lfr",
    "Ranking",
    "Score",
    "cluster",
    "compare",
    "embed",
    "lfr",
    "sample",
    "score",
    "vertices",
]

"""What the functions return."""

import dataclasses
import json
from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from gcl_lab import _native
from gcl_lab._messages import in_keywords


@dataclasses.dataclass(frozen=True, kw_only=True, repr=False)
class Score:
    """How well an embedding explains a graph. Lower is better.

    Attributes:
        embedding: Its name in `compare`; in `score`, its path or "embedding".
        rank: Its place in the ranking, from 1.
        divergence: The score: the mean of `internal` and `external`.
        alpha: The α at which `divergence` is lowest.
        internal: The divergence of the edges inside communities.
        external: The divergence of the edges between communities.
        joint: One divergence over both kinds of edges.
        joint_alpha: The α at which `joint` is lowest.
        baseline: `divergence` at α = 0, which the degrees alone achieve.
        alpha_at_limit: Whether `alpha` is the end of the grid.
        method: "exact" or "sampled".
        local: 1 - AUC of the model at telling edges from non-edges.
        local_alpha: The α at which `local` is lowest.
        standard_error: That of `divergence`, if it was sampled.
        local_standard_error: That of `local`, if it was sampled.
        communities: The number of communities.
        warnings: What was warned of about this score.
        curve: A record for each α tried: `curve.alpha`, `curve.divergence` and so on.
        per_vertex: With `per_vertex=True`, columns on how well the model fits each vertex.
    """

    embedding: Hashable
    rank: int
    divergence: float
    alpha: float
    internal: float
    external: float
    joint: float
    joint_alpha: float
    baseline: float
    alpha_at_limit: bool
    method: str
    local: float
    local_alpha: float
    standard_error: float | None
    local_standard_error: float | None
    communities: int
    warnings: tuple[str, ...]

    # These are tables, and as fields they would become columns of DataFrame(ranking).
    @property
    def curve(self) -> "np.recarray[Any, np.dtype[np.record]]":
        """A record for each α tried."""
        curve: np.recarray[Any, np.dtype[np.record]] = vars(self)["curve"]
        return curve

    @property
    def per_vertex(self) -> dict[str, NDArray[Any]] | None:
        """Columns on how well the model fits each vertex, if they were asked for."""
        return vars(self).get("per_vertex")

    def __repr__(self) -> str:
        return f"Score({', '.join(f'{name}={text}' for name, text in _cells(self).items())})"


class Ranking(list[Score]):
    """Scores, best first. `pandas.DataFrame(ranking)` has a row for each.

    Attributes:
        errors: The exception of each embedding that could not be scored, by name.
    """

    def __init__(self, scores: Iterable[Score] = ()) -> None:
        """List `scores`, which are in order."""
        super().__init__(scores)
        self.errors: dict[Hashable, Exception] = {}

    def __repr__(self) -> str:
        rows = [{"rank": str(it.rank), **_cells(it), "embedding": str(it.embedding)} for it in self]
        if not rows:
            return "Ranking()"
        table = [list(rows[0]), *(list(row.values()) for row in rows)]
        widths = [max(map(len, column)) for column in zip(*table, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in table]
        return "\n".join(lines + [f"not scored: {name}" for name in self.errors])


class Lfr(NamedTuple):
    """A benchmark graph on the vertices 0 to n - 1, and its planted communities."""

    edges: NDArray[np.int64]
    communities: NDArray[np.int64]


def make_score(
    native: _native.Score,
    name: Hashable,
    rank: int,
    per_vertex: dict[str, NDArray[Any]] | None = None,
) -> Score:
    """Convert the engine's score."""
    known = json.loads(native.json())
    known |= {"embedding": name, "rank": rank, "warnings": tuple(map(in_keywords, native.warnings))}
    score = Score(**{field.name: known.get(field.name) for field in dataclasses.fields(Score)})
    points = known["curve"]
    layout = [(key, np.float64) for key in points[0]]
    curve = np.array([tuple(point.values()) for point in points], layout).view(np.recarray)
    vars(score).update(curve=curve, per_vertex=per_vertex)
    return score


def _cells(score: Score) -> dict[str, str]:
    """The columns of the command line's table."""

    def within(error: float | None) -> str:
        return "" if error is None else f" ± {error:.1e}"

    return {
        "divergence": f"{score.divergence:.4e}{within(score.standard_error)}",
        "alpha": f"{score.alpha:g}{' (limit)' if score.alpha_at_limit else ''}",
        "internal": f"{score.internal:.3e}",
        "external": f"{score.external:.3e}",
        "joint": f"{score.joint:.4e}",
        "local": f"{score.local:.4f}{within(score.local_standard_error)}",
        "baseline": f"{score.baseline:.3e}",
    }

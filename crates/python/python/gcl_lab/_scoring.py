"""`score` and `compare`."""

import contextlib
import os
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any, Literal, Unpack

import numpy as np

from gcl_lab import _native, _options
from gcl_lab._communities import read_communities
from gcl_lab._embeddings import read_embedding
from gcl_lab._graphs import read_graph
from gcl_lab._messages import first_few, keywords_in_errors, muted, prefixed, relay, warn
from gcl_lab._objects import Array, is_path
from gcl_lab._options import DEFAULT_CLUSTERER, Options, ScoreOptions
from gcl_lab._results import Ranking, Score, make_score

_BAD_INPUT = (ValueError, TypeError, OSError)


def score(
    graph: object,
    embedding: object,
    communities: object = None,
    *,
    per_vertex: bool = False,
    **options: Unpack[ScoreOptions],
) -> Score:
    """Score an embedding of a graph, without labels. Lower is better.

    Args:
        graph: A networkx or igraph graph, a scipy sparse matrix, an array or list of edges, a
            DataFrame of edges, or a path.
        embedding: An array with a row for each of `vertices(graph)`, a dict from vertex to vector,
            a DataFrame indexed by vertex, gensim's KeyedVectors, or a path.
        communities: A label for each of `vertices(graph)`, a dict or Series from vertex to label, a
            list of sets, an igraph clustering, or a path. By default `clusterer` finds them.
        per_vertex: Also fill in `Score.per_vertex`.
        **options: The flags of `runner score`, with `_` for `-`: `clusterer`, `alpha_min`,
            `alpha_max` (a number or "auto"), `alpha_step`, `prior`, `metric`, `method`,
            `allow_missing`, `directed`, `unweighted`, `seed`, `threads`, `memory` (in bytes), and
            those that say how to read files.

    Raises:
        ValueError: An input is wrong or ambiguous, or the model has no solution.
        TypeError: An input or an option has a type that is not supported.
        OSError: A file cannot be read.
    """
    with keywords_in_errors():
        checked = _options.check(options, ScoreOptions, per_vertex=per_vertex)
        name = os.fspath(embedding) if is_path(embedding) else "embedding"
        bench = _Bench(graph, {name: embedding}, communities, checked)
        vectors = bench.read(name)
        native = bench.score(name, vectors)
        _warn_of({name: native})
        fits = None
        if per_vertex:
            fits = bench.per_vertex(vectors, make_score(native, name, 1).alpha)
        return make_score(native, name, 1, fits)


def compare(
    graph: object,
    embeddings: Mapping[Any, object] | Iterable[str | os.PathLike[str]],
    communities: object = None,
    *,
    rank_by: Literal["divergence", "joint", "local", "combined"] = "divergence",
    **options: Unpack[ScoreOptions],
) -> Ranking:
    """Rank embeddings of a graph, best first. The graph is read and clustered once.

    An embedding that cannot be scored gives a warning and an entry in `Ranking.errors`. If none
    can be scored, the first error is raised.

    Args:
        graph: As for `score`.
        embeddings: A dict from name to embedding, or several paths.
        communities: As for `score`.
        rank_by: What orders the embeddings; "combined" is the mean of the joint and local ranks.
        **options: As for `score`.
    """
    with keywords_in_errors():
        checked = _options.check(options, ScoreOptions, rank_by=rank_by)
        bench = _Bench(graph, _by_name(embeddings), communities, checked)
    scores, errors = {}, dict[Hashable, Exception]()
    for name in bench.embeddings:
        try:
            with keywords_in_errors():
                scores[name] = bench.score(name, bench.read(name))
        except _BAD_INPUT as error:
            errors[name] = error
    if not scores:
        raise next(iter(errors.values()))
    for cause in errors.values():
        warn(f"not scored: {cause}")
    _warn_of(scores)
    ranking = Ranking(bench.rank(scores))
    ranking.errors = errors
    return ranking


class _Bench:
    """What the embeddings of one graph share."""

    def __init__(
        self,
        graph: object,
        embeddings: Mapping[Hashable, object],
        communities: object,
        options: Options,
    ) -> None:
        if communities is not None and "clusterer" in options:
            raise ValueError("`communities` cannot be used with `clusterer`")
        clusterer = options.get("clusterer", DEFAULT_CLUSTERER)
        _options.check_algorithm("cluster", clusterer)
        self.embeddings = embeddings
        self.options = options
        self.scorer = _native.Scorer(options)
        self.graph = read_graph(graph, options)
        self.scored = self._common_part() if options.get("allow_missing") else self.graph.native
        with prefixed(os.fspath(graph) if is_path(graph) else "graph"):
            self.scorer.check(self.scored, None)
        if communities is None:
            self.partition = relay(_native.cluster(self.scored, clusterer, {}, options))
            self.community_names: Sequence[Hashable] = range(self.partition.labels().max() + 1)
            origin = clusterer
        else:
            self.partition, self.community_names = read_communities(
                communities, self.graph, self.scored, options
            )
            origin = os.fspath(communities) if is_path(communities) else "communities"
        with prefixed(origin):
            self.scorer.check(self.scored, self.partition)

    def read(self, name: Hashable) -> _native.Embedding:
        return read_embedding(self.embeddings[name], str(name), self.graph, self.options)

    def score(self, name: Hashable, vectors: _native.Embedding) -> _native.Score:
        with prefixed(str(name)):
            return self.scorer.score(self.scored, vectors, self.partition)

    def rank(self, scores: dict[Hashable, _native.Score]) -> list[Score]:
        names, natives = list(scores), list(scores.values())
        order = self.scorer.order(natives)
        return [make_score(natives[at], names[at], rank) for rank, at in enumerate(order, 1)]

    def per_vertex(self, vectors: _native.Embedding, alpha: float) -> dict[str, Array]:
        """The columns of `runner score --per-vertex`, in the order of the user's vertices."""
        labels = self.partition.labels().astype(np.int64)
        fits = self.scorer.vertex_fits(self.scored, vectors, self.partition, alpha)
        fits = fits.reshape(np.count_nonzero(~self.scored.isolated()), -1)
        fits = fits[np.argsort(self.graph.positions[fits[:, 0].astype(np.int64)])]
        vertices, entropy, gap, *shares = fits.T
        vertices = vertices.astype(np.int64)
        names = self.community_names
        kinds = set(map(type, names))
        column = np.fromiter(names, np.int64 if kinds == {int} else object, len(names))
        return {
            "vertex": self.graph.named(vertices),
            "community": column[labels[vertices]],
            "entropy": entropy,
            "gap": gap,
            **{f"share_{names[label]}": shares[label] for label in np.unique(labels[vertices])},
        }

    def _common_part(self) -> _native.Graph:
        """Leave out the vertices that any embedding lacks: scores compare only on one graph."""
        whole, missing = self.graph.native, set[int]()
        for name in self.embeddings:
            # Whatever there is to say is said when the embedding is read for its score.
            with contextlib.suppress(*_BAD_INPUT), muted():
                missing.update(self.read(name).missing)
        if not missing:
            return whole
        common = whole.without(sorted(missing))
        warn(
            f"scoring the common part: {common.edge_count()} of {whole.edge_count()} edges; "
            f"vertices left out: {len(missing)}"
        )
        return common


def _by_name(embeddings: Any) -> dict[Hashable, object]:
    if isinstance(embeddings, Mapping):
        named = dict(embeddings)
    else:
        is_several = isinstance(embeddings, Iterable) and not hasattr(embeddings, "shape")
        paths = list(embeddings) if is_several and not is_path(embeddings) else None
        if paths is None or not all(map(is_path, paths)):
            raise TypeError(
                "`embeddings` must be a dict from name to embedding, or a list of paths"
            )
        named = {os.fspath(path): path for path in paths}
    if not named:
        raise ValueError("there are no embeddings to compare")
    return named


def _warn_of(scores: Mapping[Hashable, _native.Score]) -> None:
    """Say once what holds for all embeddings, and otherwise name them."""
    for warning in dict.fromkeys(text for it in scores.values() for text in it.warnings):
        names = [name for name, it in scores.items() if warning in it.warnings]
        warn(warning if len(names) == len(scores) else f"{first_few(names)}: {warning}")

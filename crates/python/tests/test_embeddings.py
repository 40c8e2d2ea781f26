"""Every kind of embedding and of partition is matched with the right vertices."""

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from gensim.models import KeyedVectors

import gcl_lab


def keyed_vectors(case):
    vectors = KeyedVectors(4)
    vectors.add_vectors(list(map(str, case.shuffled)), case.vectors[case.shuffled])
    return vectors


def shuffled_graph(case):
    graph = nx.empty_graph(case.shuffled)
    graph.add_edges_from(case.edges.tolist())
    return graph


def groups(case):
    return [np.flatnonzero(case.labels == label) for label in np.unique(case.labels)]


EMBEDDINGS = {
    **{
        str(kind): lambda case, kind=kind: case.vectors.astype(kind)
        for kind in ("float16", "float32", "float64", "longdouble", ">f8", "object")
    },
    "column-major": lambda case: np.asfortranarray(case.vectors),
    "strided": lambda case: np.repeat(case.vectors[::-1], 2, axis=1)[::-1, ::2],
    "unaligned": lambda case: np.frombuffer(b" " + case.vectors.tobytes(), offset=1).reshape(-1, 4),
    "lists": lambda case: case.vectors.tolist(),
    "dict": lambda case: {vertex: list(case.vectors[vertex]) for vertex in case.shuffled},
    "dict by float": lambda case: {float(key): row for key, row in case.vector_of.items()},
    "dict with extras": lambda case: case.vector_of | {"other": [0, 0, 0, 0]},
    "frame": lambda case: pd.DataFrame(case.vectors),
    "shuffled frame": lambda case: pd.DataFrame(case.vectors).iloc[case.shuffled],
    "reversed frame": lambda case: pd.DataFrame(case.vectors, columns=list("abcd"))[::-1],
    "series": lambda case: pd.Series(case.vector_of).iloc[case.shuffled],
    "gensim": keyed_vectors,
}
PARTITIONS = {
    "array": lambda case: case.labels,
    "words": lambda case: [f"group {label}" for label in case.labels],
    "tuples": lambda case: [(label, "x") for label in case.labels],
    "dict": lambda case: {str(vertex): case.labels[vertex] for vertex in case.shuffled},
    "dict of sets": lambda case: {v: own for own in map(set, groups(case)) for v in own},
    "sets": lambda case: [set(group) for group in groups(case)],
    "generator of lists": lambda case: (group.tolist() for group in groups(case)),
    "series": lambda case: pd.Series(case.labels, dtype="category").iloc[case.shuffled],
    "igraph": lambda case: ig.VertexClustering(ig.Graph(case.edges.tolist()), case.labels.tolist()),
    "igraph from networkx": lambda case: ig.VertexClustering(
        ig.Graph.from_networkx(shuffled_graph(case)), case.labels[case.shuffled].tolist()
    ),
}


@pytest.fixture
def expected(case, files):  # noqa: ARG001
    return case.divergence("graph.txt", "good.emb", "labels.txt")


@pytest.mark.parametrize("kind", EMBEDDINGS)
def test_embeddings(case, expected, kind):
    assert case.divergence(embedding=EMBEDDINGS[kind](case)) == expected


@pytest.mark.parametrize("kind", PARTITIONS)
def test_partitions(case, expected, kind):
    assert case.divergence(communities=PARTITIONS[kind](case)) == expected


def test_an_index_that_only_counts_rows_names_no_vertex(case, expected):
    vectors, labels = pd.DataFrame(case.vectors), pd.Series(case.labels)
    assert case.divergence(case.edges + 1, vectors, labels) == expected

    graph = shuffled_graph(case)
    for given in ({"embedding": vectors}, {"communities": labels}):
        with pytest.raises(ValueError, match="may count the rows or name the vertices"):
            case.divergence(graph, **given)
    named = vectors.rename_axis("vertex"), labels.rename_axis("vertex")
    assert case.divergence(graph, *named) == expected
    with pytest.raises(ValueError, match="may be places or vertices"):
        case.divergence(graph, communities=PARTITIONS["igraph"](case))


def test_rows_in_the_sorted_order_of_a_graph_that_has_another_give_a_warning(case, expected):
    graph = shuffled_graph(case)
    for given in ({"embedding": case.vectors}, {"communities": case.labels}):
        with pytest.warns(gcl_lab.GclWarning, match="fit the sorted order much better"):
            assert case.divergence(graph, **given) != expected

    np.savetxt("rows.txt", case.vectors)
    np.savetxt("column.txt", case.labels, fmt="%d")
    for given in ({"embedding": "rows.txt"}, {"communities": "column.txt"}):
        assert case.divergence(**given) == expected
        with pytest.warns(gcl_lab.GclWarning, match="not the graph's own order"):
            assert case.divergence(graph, **given) == expected


def test_rows_that_fit_no_order_give_no_warning(case, recwarn):
    rng = np.random.default_rng(0)
    for _ in range(30):
        case.divergence(
            shuffled_graph(case), rng.normal(size=(case.n, 2)), rng.permutation(case.labels)
        )
    assert not recwarn.list


def test_numbers_are_igraphs_indices_unless_they_could_be_its_names(case, expected):
    graph = ig.Graph(case.edges.tolist())
    graph.vs["name"] = [f"v{vertex:03}" for vertex in range(case.n)]
    assert case.divergence(graph, case.vector_of, groups(case)) == expected

    graph.vs["name"] = case.shuffled
    with pytest.raises(ValueError, match="indices or the vertices' names"):
        case.divergence(graph)
    clustering = ig.VertexClustering(graph, case.labels.tolist())
    assert case.divergence(graph, case.vectors, clustering) == pytest.approx(expected)


def test_ids_that_are_all_off_by_one_are_shifted_with_a_warning(case, expected):
    with pytest.warns(gcl_lab.GclWarning, match="one lower"):
        assert case.divergence(case.edges + 1, case.vector_of, case.labels) == expected


def test_a_column_of_ids_is_not_silently_a_coordinate(case):
    rows = np.column_stack([np.arange(case.n), case.vectors])
    with pytest.warns(gcl_lab.GclWarning, match="first column looks like vertex ids"):
        case.divergence(embedding=rows)
    for ids in (case.shuffled, list(map(str, case.shuffled))):
        with pytest.raises(ValueError, match=r"set_index\('node'\)"):
            case.divergence(embedding=pd.DataFrame(case.vectors).assign(node=ids))


@pytest.mark.parametrize(
    ("embedding", "message"),
    [
        (lambda case: case.vectors[1:], "119 vectors without ids, but the graph has 120"),
        (lambda case: case.vectors.T, "transpose"),
        (lambda case: case.vectors[:, :0], "shape"),
        (lambda case: case.vectors[:, :, None], "shape"),
        (lambda case: case.vectors * 1j, "real numbers"),
        (lambda case: np.ma.masked_greater(case.vectors, 1), "holds nan"),
        (lambda case: case.vector_of | {7: [0, np.inf, 0, 0]}, "`7` holds inf"),
        (lambda case: case.vector_of | {7: [0, 0]}, r"\(2,\) for `7`"),
        (lambda case: case.vector_of | {"7": [0, 0, 0, 0]}, "`7` is repeated"),
        (lambda case: dict(list(case.vector_of.items())[2:]), "`0`, `1`.*allow_missing=True"),
        (lambda _: {"a": [1], "b": [2]}, "none of its ids"),
        (lambda _: {}, "shape"),
    ],
)
def test_refused_embeddings(case, embedding, message):
    with pytest.raises(ValueError, match=f"^embedding: .*{message}") as raised:
        case.divergence(embedding=embedding(case))
    assert "embedding_ids" not in str(raised.value)


@pytest.mark.parametrize(
    ("communities", "message"),
    [
        (lambda case: case.labels[1:], "119 labels"),
        (lambda case: [None, np.nan, pd.NA, *case.labels[3:]], r"no label for 3 .*`0`, `1`, `2`"),
        (lambda case: groups(case)[1:], "no label for"),
        (lambda case: [*groups(case), {5}], "`5` is repeated"),
        (lambda case: [0] * case.n, "one community"),
    ],
)
def test_refused_partitions(case, communities, message):
    with pytest.raises(ValueError, match=f"^communities: .*{message}"):
        case.divergence(communities=communities(case))

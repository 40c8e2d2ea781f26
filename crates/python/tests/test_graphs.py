"""Every kind of graph gives the score of its edge list, or an error that says what to do."""

import io

import igraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import gcl_lab


def network(case, kind=nx.Graph):
    graph = nx.empty_graph(case.shuffled, create_using=kind)
    graph.add_weighted_edges_from(zip(*case.edges.T.tolist(), case.weights, strict=True))
    return graph


def matrix(case):
    return sparse.coo_array((case.weights, tuple(case.edges.T)), shape=(case.n, case.n))


def frame(case, names=("source", "target", "weight")):
    return pd.DataFrame(dict(zip(names, [*case.edges.T, case.weights], strict=True)))


WEIGHTED = {
    "networkx": network,
    "multigraph without parallel edges": lambda case: network(case, nx.MultiGraph),
    "edge view": lambda case: network(case).edges(data=True),
    "igraph": lambda case: ig.Graph(case.edges.tolist(), edge_attrs={"weight": case.weights}),
    "named igraph": lambda case: ig.Graph.TupleList(
        [(str(u), str(v), w) for u, v, w in network(case).edges(data="weight")], weights=True
    ),
    "csr": lambda case: sparse.csr_array(matrix(case) + matrix(case).T),
    "lil matrix": lambda case: sparse.lil_matrix(matrix(case) + matrix(case).T),
    "float32": lambda case: np.asfortranarray(case.weighted, dtype=np.float32),
    "big-endian": lambda case: case.weighted.astype(">f8"),
    "strings": lambda case: np.column_stack([case.edges.astype(str), case.weights.astype(str)]),
    "records": lambda case: frame(case).to_records(index=False),
    "tuples": lambda case: list(frame(case).itertuples(index=False)),
    "frame": frame,
    "frame in another order": lambda case: frame(case)[["weight", "target", "source"]],
    "frame with other names": lambda case: frame(case, ["airport", "other", "flights"]),
    "frame without names": lambda case: pd.DataFrame(case.weighted),
    "frame of nullable types": lambda case: frame(case).convert_dtypes(),
    "frame of categories": lambda case: frame(case).astype({"source": "category"}),
    "frame with a shuffled index": lambda case: frame(case).sample(frac=1, random_state=0),
    "frame with a named index": lambda case: frame(case).rename_axis("edge"),
    "frame with one end in the index": lambda case: frame(case).set_index("source"),
    "frame with both ends in the index": lambda case: (
        frame(case).groupby(["source", "target"]).sum()
    ),
    "frame with an end in both places": lambda case: frame(case).set_index("target", drop=False),
    "frame with a saved index": lambda case: pd.read_csv(io.StringIO(frame(case).to_csv())),
}


@pytest.mark.usefixtures("files")
@pytest.mark.parametrize("kind", WEIGHTED)
def test_weighted(case, kind):
    graph = WEIGHTED[kind](case)
    vectors = {str(vertex): vector for vertex, vector in case.vector_of.items()}
    weighted, plain = case.divergence("weighted.txt"), case.divergence("graph.txt")
    assert weighted != plain
    assert case.divergence(graph, vectors, "labels.txt") == weighted
    assert case.divergence(graph, vectors, "labels.txt", unweighted=True) == plain

    order = [int(vertex) for vertex in gcl_lab.vertices(graph)]
    assert case.divergence(graph, case.vectors[order], case.labels[order]) == weighted


def test_vertex_order(case):
    assert gcl_lab.vertices(network(case)) == case.shuffled
    assert gcl_lab.vertices(ig.Graph.TupleList([("b", "c"), ("a", "b")])) == ["b", "c", "a"]
    assert gcl_lab.vertices([(10, 9), (9, -2)]) == [-2, 9, 10]
    assert gcl_lab.vertices([("10", "9"), ("9", "x")]) == ["10", "9", "x"]
    assert gcl_lab.vertices(np.array([[10**15, 3], [3, -1]])) == [-1, 3, 10**15]
    assert gcl_lab.vertices(np.array([[2**64 - 1, 3]], dtype=np.uint64)) == [3, 2**64 - 1]
    assert gcl_lab.vertices([(2**53 + 1, 2**53, 0.5)]) == [2**53, 2**53 + 1]


def test_a_files_ids_become_integers_only_if_nothing_is_lost(tmp_path):
    for content, expected in {"10 9\n9 2\n": [2, 9, 10], "007 7\n7 8\n": ["007", "7", "8"]}.items():
        (tmp_path / "graph.txt").write_text(content)
        assert gcl_lab.vertices(tmp_path / "graph.txt") == expected


@pytest.mark.parametrize("name", [lambda v: (v // 10, v % 10), lambda v: f"é {v}", lambda v: v / 2])
def test_vertices_of_any_type(case, name):
    graph = nx.relabel_nodes(network(case), name)
    vectors = {name(np.int64(vertex)): vector for vertex, vector in case.vector_of.items()}
    expected = case.divergence(case.weighted)
    assert case.divergence(graph, vectors, case.labels[case.shuffled]) == pytest.approx(expected)
    assert set(gcl_lab.sample(graph, vectors, alpha=0, unweighted=True).ravel()) <= set(graph)


def test_direction(case):
    directed = case.divergence(case.weighted, directed=True)
    undirected = case.divergence(case.weighted)
    assert directed != undirected
    arcs = ig.Graph(case.edges.tolist(), directed=True, edge_attrs={"weight": case.weights})
    for graph in (network(case, nx.DiGraph), arcs):
        assert case.divergence(graph) == directed
        assert case.divergence(graph, directed=False) == undirected
        assert case.divergence(graph, undirected=True) == undirected

    both_ways = case.divergence(network(case).to_directed())
    assert case.divergence(network(case), directed=True) == both_ways
    assert case.divergence(matrix(case) + matrix(case).T, directed=True) == both_ways

    assert case.divergence(matrix(case), directed=True) == directed
    assert case.divergence(matrix(case), directed=False) == undirected
    with pytest.warns(gcl_lab.GclWarning, match="not symmetric"):
        assert case.divergence(matrix(case)) == directed


def test_a_matrix_adds_its_duplicates_and_is_left_as_it_was(case):
    ends = np.concatenate([case.edges, case.edges[:50]])
    doubled = sparse.coo_array((np.ones(len(ends)), tuple(ends.T)), shape=(case.n, case.n))
    weights = 1 + (np.arange(len(case.edges)) < 50)
    expected = case.divergence(np.column_stack([case.edges, weights]))
    assert case.divergence(doubled, directed=False) == expected
    assert doubled.nnz == len(ends)


def test_parallel_edges_merge_as_in_a_file(case):
    graph = nx.MultiGraph([*case.edges.tolist(), *case.edges[:50].tolist()])
    for multigraph in (graph, ig.Graph(list(graph.edges()))):
        with pytest.warns(gcl_lab.GclWarning, match="parallel edges"):
            assert case.divergence(multigraph) == case.divergence()
    assert case.divergence(graph.edges) == case.divergence()


def test_chosen_columns(case):
    expected = case.divergence(case.weighted, directed=True)
    table = frame(case, ["payer", "payee", "sum"]).assign(day=1)[["day", "sum", "payee", "payer"]]
    for columns in (table.columns, range(4), [7, 5, 3, 1]):
        _, weight, target, source = table.columns = list(columns)
        chosen = {"source_column": source, "target_column": target, "weight_column": weight}
        assert case.divergence(table, directed=True, **chosen) == expected
    graph = nx.from_pandas_edgelist(frame(case, ["source", "target", "sum"]), edge_attr="sum")
    assert case.divergence(graph, weight_column="sum") == case.divergence(case.weighted)


def test_loops_and_isolated_vertices_are_set_aside_with_a_note(case, caplog):
    graph = nx.empty_graph(["alone", *range(case.n)])
    graph.add_edges_from([*case.edges.tolist(), (3, 3)])
    with caplog.at_level("INFO", "gcl_lab"):
        assert case.divergence(graph) == pytest.approx(case.divergence())
    assert "dropped 1 loop" in caplog.text
    assert "1 isolated vertex (`alone`)" in caplog.text
    assert case.divergence(graph, np.vstack([[99] * 4, case.vectors])) == case.divergence(graph)


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.Graph([(1, "1"), (1, 2)]), "1 and '1' have the same id"),
        ([(1, 2), ("1", 2)], "1 and '1' have the same id"),
        (ig.Graph([(0, 1)], vertex_attrs={"name": ["a", "a"]}), "same id"),
        (nx.Graph([(0, 1, {"weight": 2}), (1, 2)]), "`1` to `2`: this edge has no weight"),
        (nx.Graph([(0, 1, {"weight": "far"})]), "must be real numbers.*unweighted=True"),
        ([(0, 1, -2)], "`0` to `1`: the weight -2.*unweighted=True"),
        (sparse.csr_array([[0, np.nan], [np.nan, 0]]), "the weight NaN"),
        (sparse.csr_array([[0, 1j], [1j, 0]]), "must be real numbers"),
        (sparse.csr_array(np.ones((2, 3))), "square"),
        (np.array([[0, 1], [1, 2.5]]), "row 1: 2.5 is not a whole number"),
        (np.array([[0, np.nan]]), "nan is not a whole number"),
        (np.array([[0, 2**24 + 1]], dtype=np.float32), "float32 holds exactly"),
        (np.ma.array([[0, 1]], mask=[[0, 1]]), "masked"),
        (np.arange(10).reshape(2, 5), "transpose"),
        (1 - np.eye(5), "csr_array"),
        (1 - np.eye(3), "may be an adjacency matrix"),
        ([(0, 1), (1, 2, 3)], "must all be"),
        (["ab", "bc"], "must all be"),
        ([("a", "b"), ("b", None)], "row 1: an end of the edge is empty"),
        (pd.DataFrame({"a": ["x", pd.NA], "b": ["y", "z"]}), "row 1: an end"),
        (pd.DataFrame({"a": [1], "b": [2], "weight": ["far"]}), "unweighted=True"),
        (pd.DataFrame([[1, 2, 3]], columns=["a", "a", "b"]), "one name"),
        (pd.DataFrame({"a": [1]}), "two columns"),
        (pd.DataFrame({"x": [1], "y": [2]}).rename_axis("z"), "whether the index"),
        (nx.to_pandas_adjacency(nx.path_graph("abcd")), "adjacency matrix"),
        ([], "no edges"),
        (np.empty((0, 2), dtype=int), "no edges"),
        (nx.empty_graph(3), "no edges"),
        (ig.Graph(3), "no edges"),
    ],
)
def test_refused(graph, message):
    with pytest.raises(ValueError, match=message):
        gcl_lab.vertices(graph)


@pytest.mark.parametrize("graph", [nx.path_graph(3), [(0, 1, 2)], pd.DataFrame([(0, 1)])])
def test_a_weight_column_that_is_not_there(graph):
    with pytest.raises(ValueError, match="weight_column"):
        gcl_lab.vertices(graph, weight_column="sum")


@pytest.mark.parametrize("graph", [None, 3, {0: [1]}])
def test_other_types(graph):
    with pytest.raises(TypeError, match="a graph is"):
        gcl_lab.vertices(graph)

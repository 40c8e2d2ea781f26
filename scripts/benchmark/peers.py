"""The Python peers, each in a process of its own so that its memory can be measured.

Usage: peers.py FUNCTION ARGUMENT...; it prints the quality and the time of the computation alone.
"""

import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

T = TypeVar("T")


def timed(work: Callable[[], T], repeats: int = 1) -> T:
    """Prints the median time."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        times.append(time.perf_counter() - start)
    print(f"computed in {sorted(times)[repeats // 2]:.5f} s")
    return result


def igraph_graph(path: str) -> Any:
    import igraph

    return igraph.Graph.Read_Edgelist(path, directed=False)


def louvain(path: str) -> None:
    graph = igraph_graph(path)
    print("modularity", timed(graph.community_multilevel, 3).modularity)


def ecg(path: str) -> None:
    import partition_igraph

    graph = igraph_graph(path)
    found = timed(lambda: partition_igraph.community_ecg(graph, ens_size=16, final="louvain"))
    print("modularity", graph.modularity(found.membership))


def plm(path: str) -> None:
    import networkit

    graph = networkit.graphio.EdgeListReader(" ", 0).read(path)
    found = timed(lambda: networkit.community.PLM(graph).run().getPartition(), 5)
    print("modularity", networkit.community.Modularity().getQuality(found, graph))


def infomap(path: str) -> None:
    from infomap import Infomap

    search = Infomap("--two-level --silent --num-trials 1")
    search.read_file(path)
    timed(search.run)
    print("codelength", search.codelength)


def lfr(vertices: str) -> None:
    import networkit

    def generate() -> Any:
        generator = networkit.generators.LFRGenerator(int(vertices))
        generator.generatePowerlawDegreeSequence(20, 200, -2)
        generator.generatePowerlawCommunitySizeSequence(50, 1000, -1)
        generator.setMu(0.4)
        return generator.generate()

    print(timed(generate).numberOfEdges(), "edges")


def node2vec(path: str, threads: str, *jobs: str) -> None:
    """Trains each job, given as dim,p,seed, into node2vec-JOB.txt."""
    from fastnode2vec import Graph, Node2Vec

    edges = [tuple(line.split()) for line in Path(path).read_text().splitlines()]
    graph = Graph(edges, directed=False, weighted=False, verbose=False)

    def train(job: str, walks: int = 10) -> Any:
        dim, p, seed = job.split(",")
        model = Node2Vec(
            graph, int(dim), 80, 10, p=float(p), workers=int(threads), seed=int(seed), negative=5
        )
        model.train(epochs=walks, verbose=False)
        return model.wv

    train("2,1,0", walks=1)  # numba compiles the walks on first use
    trained = timed(lambda: [train(job) for job in jobs])
    for job, vectors in zip(jobs, trained, strict=True):
        vectors.save_word2vec_format(f"node2vec-{job}.txt")


def sgemm() -> None:
    import numpy as np

    matrix = np.ones((4000, 4000), dtype=np.float32)
    timed(lambda: matrix @ matrix, 3)


if __name__ == "__main__":
    functions: list[Callable[..., None]] = [louvain, ecg, plm, infomap, lfr, node2vec, sgemm]
    {function.__name__: function for function in functions}[sys.argv[1]](*sys.argv[2:])

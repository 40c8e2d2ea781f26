"""scikit-learn's spectral embedding as an external embedder: an edge list in, CSV out."""

import argparse
import csv
from pathlib import Path

from scipy.sparse import coo_matrix
from sklearn.manifold import spectral_embedding


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("graph", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--dim", type=int, required=True)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()

    with arguments.graph.open(encoding="utf-8", newline="") as lines:
        edges = list(csv.reader(lines, delimiter=" "))
    ids = sorted({vertex for edge in edges for vertex in edge[:2]})
    position = {vertex: index for index, vertex in enumerate(ids)}
    sources, targets = ([position[edge[end]] for edge in edges] for end in (0, 1))
    weights = [float(edge[2]) if len(edge) > 2 else 1.0 for edge in edges]
    adjacency = coo_matrix((weights, (sources, targets)), shape=(len(ids), len(ids)))

    vectors = spectral_embedding(
        adjacency + adjacency.T, n_components=arguments.dim, random_state=arguments.seed
    )
    with arguments.output.open("w", encoding="utf-8", newline="") as lines:
        writer = csv.writer(lines)
        writer.writerow(["id", *(f"x{axis}" for axis in range(arguments.dim))])
        writer.writerows([vertex, *vector] for vertex, vector in zip(ids, vectors, strict=True))


if __name__ == "__main__":
    main()

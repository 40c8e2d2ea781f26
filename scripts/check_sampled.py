#!/usr/bin/env python3
"""Holds the sampled score against the exact one, and prints the result as a Markdown table.

With only a runner, it makes an LFR graph and 24 varied embeddings of it. Exits with 1 if a score
is over 10% off, the rankings differ by more than τ = 0.9 allows, or the standard errors are over
twice too small or too large. Options after `--` go to `runner score`.
"""

import argparse
import itertools
import json
import math
import statistics
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

from scipy.stats import kendalltau

LARGEST_ERROR = 0.1
LEAST_TAU = 0.9
LARGEST_MISCALIBRATION = 2.0
# A ranking of fewer embeddings says too little to pass or fail.
RANKED_EMBEDDINGS = 20


@dataclass(frozen=True)
class Score:
    divergence: float
    joint: float
    standard_error: float


@dataclass(frozen=True)
class Comparison:
    """An embedding's exact score, and a sampled one for each seed."""

    name: str
    exact: Score
    sampled: list[Score]

    def worst_error(self, field: str) -> float:
        exact: float = getattr(self.exact, field)
        errors: list[float] = [getattr(score, field) - exact for score in self.sampled]
        return max(errors, key=abs) / max(exact, sys.float_info.min)

    def stated_error(self) -> float:
        return root_mean_square([score.standard_error for score in self.sampled])

    def spread(self) -> float:
        return statistics.stdev(score.divergence for score in self.sampled)

    def actual_error(self) -> float:
        exact = self.exact.divergence
        return root_mean_square([score.divergence - exact for score in self.sampled])


def root_mean_square(values: list[float]) -> float:
    return math.sqrt(statistics.fmean(value * value for value in values))


def run(runner: Path, *arguments: object) -> str:
    command = [str(runner), *map(str, arguments), "--quiet"]
    done = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
    if done.returncode != 0:
        sys.exit(f"this failed: {' '.join(command)}")
    return done.stdout


def make_inputs(runner: Path, folder: Path, vertices: int) -> tuple[Path, Path, list[Path]]:
    """An LFR graph, its communities, and embeddings that range from poor to good."""
    shape = ["--mu", 0.3, "--avg-degree", 15, "--max-degree", 150]
    run(runner, "lfr", "--n", vertices, *shape, "-o", folder / "lfr")
    graph = folder / "lfr.edgelist"
    embeddings = []
    for dim, effort in itertools.product([2, 4, 16, 64], [1, 4]):
        budgets = {
            "node2vec": ["--walk-length", 30, "--window", 5, "--walks", 2 * effort],
            "verse": ["--learning-rate", 0.025, "--steps", 400 * effort],
            "line": ["--samples", 400 * effort * vertices],
        }
        for algorithm, budget in budgets.items():
            path = folder / f"{algorithm}-dim{dim}-effort{effort}.emb"
            run(runner, "embed", graph, "--algorithm", algorithm, "--dim", dim, *budget, "-o", path)
            embeddings.append(path)
    return graph, folder / "lfr.community", embeddings


def compare(runner: Path, arguments: list[object], seeds: int) -> list[Comparison]:
    def score(method: str, seed: int) -> dict[str, Score]:
        options = ["--method", method, "--seed", seed, "--format", "json"]
        return {
            row["embedding"]: Score(row["divergence"], row["joint"], row.get("standard_error") or 0)
            for row in json.loads(run(runner, "score", *arguments, *options))
        }

    sampled = [score("sampled", seed) for seed in range(seeds)]
    return [
        Comparison(Path(path).name, exact, [scores[path] for scores in sampled])
        for path, exact in score("exact", 0).items()
    ]


def print_table(comparisons: list[Comparison]) -> None:
    print("| embedding | divergence | worst error | joint | worst error | stated | spread |")
    print("|---|---|---|---|---|---|---|")
    for row in comparisons:
        print(
            f"| {row.name} | {row.exact.divergence:.3e} | {row.worst_error('divergence'):+.2%} "
            f"| {row.exact.joint:.3e} | {row.worst_error('joint'):+.2%} "
            f"| {row.stated_error():.1e} | {row.spread():.1e} |"
        )
    print()


def report(passed: bool, finding: str) -> bool:
    print(f"{'ok' if passed else 'FAILED'}: {finding}")
    return passed


def check_field(comparisons: list[Comparison], field: str) -> bool:
    worst = max(abs(row.worst_error(field)) for row in comparisons)
    passed = report(worst <= LARGEST_ERROR, f"{field} is within {worst:.2%} of exact")
    if len(comparisons) >= RANKED_EMBEDDINGS:
        exact = [getattr(row.exact, field) for row in comparisons]
        by_seed = zip(*(row.sampled for row in comparisons), strict=True)
        rankings = ([getattr(score, field) for score in scores] for scores in by_seed)
        tau = min(kendalltau(exact, ranking).statistic for ranking in rankings)
        passed &= report(tau >= LEAST_TAU, f"{field} ranks with τ of at least {tau:.3f}")
    return passed


def check_calibration(comparisons: list[Comparison]) -> bool:
    # A score at α = 0 comes from a closed form, and states no error.
    noisy = [row for row in comparisons if row.stated_error() > 0]
    if not noisy:
        print("no score has a standard error to check")
        return True
    spread = root_mean_square([row.spread() / row.stated_error() for row in noisy])
    actual = root_mean_square([row.actual_error() / row.stated_error() for row in noisy])
    return report(
        1 / LARGEST_MISCALIBRATION <= spread <= LARGEST_MISCALIBRATION,
        f"the spread over seeds is {spread:.2f} standard errors, the actual error {actual:.2f}",
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runner", type=Path, help="the built runner")
    parser.add_argument("--graph", type=Path, help="a graph of your own")
    parser.add_argument("--communities", type=Path, help="its communities")
    parser.add_argument("--embeddings", type=Path, nargs="+", help="its embeddings")
    parser.add_argument("--vertices", type=int, default=5000, help="size of the LFR graph")
    parser.add_argument("--seeds", type=int, default=8, help="sampled scores of each embedding")
    end = sys.argv.index("--") if "--" in sys.argv else len(sys.argv)
    args = parser.parse_args(sys.argv[1:end])
    own = (args.graph, args.communities, args.embeddings)
    if any(own) and not all(own):
        parser.error("give --graph, --communities and --embeddings together")
    if args.seeds < 2:
        parser.error("a spread needs at least 2 --seeds")

    runner = args.runner.resolve()
    with TemporaryDirectory() as folder:
        graph, communities, embeddings = (
            own if all(own) else make_inputs(runner, Path(folder), args.vertices)
        )
        arguments = [graph, *embeddings, "--communities", communities, *sys.argv[end + 1 :]]
        comparisons = compare(runner, arguments, args.seeds)
    print_table(comparisons)
    checks = [check_field(comparisons, field) for field in ("divergence", "joint")]
    return 0 if all([*checks, check_calibration(comparisons)]) else 1


if __name__ == "__main__":
    sys.exit(main())

"""Prints how well each ranking predicts the downstream tasks.

It runs experiments/validity.toml under each metric and grid of α; the embeddings are trained once.
"""

import argparse
import csv
import subprocess
from collections import defaultdict
from pathlib import Path
from statistics import fmean

CONFIG = Path(__file__).resolve().parents[1] / "experiments" / "validity.toml"
# The defaults come last, so that the folder ends up with their tables.
VARIANTS = ["--metric cosine --alpha-max auto", "--metric cosine", "--alpha-max auto", ""]

Row = dict[str, str]


def sweep(runner: Path, out: Path, flags: str) -> list[Row]:
    command = [str(runner), "sweep", str(CONFIG), "--out", str(out), *flags.split()]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    with (out / "validity.csv").open(encoding="utf-8", newline="") as lines:
        return [{"flags": flags, **row} for row in csv.DictReader(lines)]


def print_table(rows: list[Row]) -> None:
    """Each cell is τ, and in brackets the loss from the first pick in percentage points."""
    by_ranking: dict[str, list[Row]] = defaultdict(list)
    for row in rows:
        by_ranking[f"{row['ranked_by']} {row['flags']}".strip()].append(row)
    graphs = next(iter(by_ranking.values()))
    print("| ranking |", " | ".join(row["graph"] for row in graphs), "| mean |")
    print("|---" * (len(graphs) + 2) + "|")
    for ranking, cells in by_ranking.items():
        taus = [float(cell["tau"] or "nan") for cell in cells]
        losses = [100 * float(cell["loss"]) for cell in cells]
        pairs = zip([*taus, fmean(taus)], [*losses, fmean(losses)], strict=True)
        print(f"| `{ranking}` |", " | ".join(f"{tau:.2f} ({loss:.1f})" for tau, loss in pairs), "|")
    for name, column in (("best error", "best_error"), ("mean error", "mean_error")):
        errors = (f"{100 * float(row[column]):.1f}%" for row in graphs)
        print(f"| {name} |", " | ".join(errors), "| |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runner", type=Path, default="target/release/runner")
    parser.add_argument("--out", type=Path, default="results/validity")
    arguments = parser.parse_args()

    tables = [sweep(arguments.runner, arguments.out, flags) for flags in VARIANTS]
    rows = [row for table in reversed(tables) for row in table]
    for task in ("knn_error", "link_error"):
        print(f"\n{task}\n")
        print_table([row for row in rows if row["task"] == task])


if __name__ == "__main__":
    main()

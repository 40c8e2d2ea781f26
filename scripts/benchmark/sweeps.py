"""The bookkeeping of a sweep of 100,000 tiny jobs."""

from collections.abc import Iterator

from measure import Row, Setup

CONFIG = f"""
seeds = 100
keep = "best"
score = {{ alpha_max = 1, alpha_step = 1 }}

[[graph]]
dataset = "karate"

[[embedding]]
algorithm = "verse"
dim = {list(range(2, 12))}
steps = {list(range(1, 101))}
"""


def resume(setup: Setup) -> Iterator[Row]:
    (setup.work / "many.toml").write_text(CONFIG)
    sweep = "sweep many.toml --out many"
    yield Row("plan 100,000 jobs", setup.ours("sweep many.toml --out nowhere --dry-run"))
    setup.ours(sweep)
    yield Row("status of 100,000 finished jobs", setup.ours("status many"))
    yield Row("resume them, and write the tables and the report", setup.ours(sweep))

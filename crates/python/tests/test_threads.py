"""Work leaves the interpreter free. Each test has its own process, which a hang cannot outlast."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and fork")

# Each takes minutes unless it is interrupted.
LONG_CALLS = {
    "embed": "gcl_lab.embed(edges, 'verse', steps=10**7)",
    "cluster": "gcl_lab.cluster(edges, ensemble_size=10_000, threads=1)",
    "compare": "gcl_lab.compare(edges, copies, labels, method='exact')",
}


def run(program):
    done = subprocess.run(
        [sys.executable, "-c", program], capture_output=True, text=True, timeout=60, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.strip()


@pytest.mark.parametrize("name", LONG_CALLS)
def test_ctrl_c_interrupts_and_other_threads_run_meanwhile(name):
    # The timer's thread needs the GIL to send the signal.
    program = f"""
import os, signal, threading, numpy, gcl_lab
signal.signal(signal.SIGINT, signal.default_int_handler)
edges, labels = gcl_lab.lfr(30_000, 0.3, min_community=500, max_community=1000)
rows = numpy.random.default_rng(0).normal(size=(len(labels), 8))
copies = dict.fromkeys(range(10_000), rows)
threading.Timer(1, os.kill, [os.getpid(), signal.SIGINT]).start()
try:
    {LONG_CALLS[name]}
except KeyboardInterrupt:
    print("interrupted", gcl_lab.cluster([(0, 1), (2, 3)]).tolist())
"""
    assert run(program) == "interrupted [0, 0, 1, 1]"


def test_threads_and_forked_children_get_the_same_scores():
    program = """
import concurrent.futures, multiprocessing, sys, numpy, gcl_lab
edges, labels = gcl_lab.lfr(300, 0.3)
def divergence(seed):
    return gcl_lab.score(edges, numpy.random.default_rng(seed).random((300, 2))).divergence
expected = list(map(divergence, range(4)))
with concurrent.futures.ThreadPoolExecutor(4) as pool:
    assert list(pool.map(divergence, range(4))) == expected
with multiprocessing.get_context("fork").Pool(2) as pool:
    assert pool.map(divergence, range(4)) == expected
print(sorted({"networkx", "igraph", "scipy", "pandas", "gensim"} & sys.modules.keys()))
"""
    assert run(program) == "[]"

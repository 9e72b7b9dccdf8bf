"""Run the benchmarks: python -m tests.benchmarks [NAME ...]. docs/performance.md has the method."""

import argparse

from tests.benchmarks import alone, peers

BENCHMARKS = {
    run.__name__: run
    for run in (
        *(peers.path, peers.regions, peers.investment),
        *(alone.formula, alone.cells, alone.many_regions, alone.odds, alone.report, alone.command),
        *(alone.growth, alone.netlib),
    )
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(BENCHMARKS)}")
    parser.add_argument("--seeds", type=int, default=5, help="models of each size (default 5)")
    options = parser.parse_args()
    if unknown := set(options.names) - set(BENCHMARKS):
        parser.error(f"no benchmark is named {', '.join(unknown)}")
    for name in options.names or BENCHMARKS:
        BENCHMARKS[name](range(options.seeds))

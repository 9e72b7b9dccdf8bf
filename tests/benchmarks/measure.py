"""Timing, memory and the printed rows."""

import multiprocessing
import re
import statistics
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path


def timed(work, repeats=1):
    """The median seconds that `work` takes, and its last result."""
    seconds = []
    for _ in range(repeats):
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    return statistics.median(seconds), result


def _with_peak(work, arguments):
    result = work(*arguments)
    # ru_maxrss would count the parent's peak too.
    status = Path("/proc/self/status")
    if not status.exists():
        return result, "peak memory is read on Linux only"
    kilobytes = int(re.search(r"VmHWM:\s+(\d+)", status.read_text())[1])
    return result, f"peak {kilobytes * 1.024e-3:,.0f} MB"


def in_new_process(work, *arguments):
    """The result, and the peak memory of the whole process in words."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_with_peak, work, arguments).result()


def duration(seconds):
    for unit, size in (("s", 1), ("ms", 1e-3)):
        if seconds >= size:
            return f"{seconds / size:.3g} {unit}"
    return f"{seconds / 1e-6:.3g} µs"


def show(work, seconds, remark=""):
    print(f"{work:<44}{duration(seconds):>10}   {remark}", flush=True)


def show_target(work, seconds, limit, remark=""):
    """`seconds` has one time for each seed. The slowest must meet the target."""
    verdict = f"under {duration(limit)}: {'met' if max(seconds) < limit else 'MISSED'}"
    show(
        work, statistics.median(seconds), f"slowest {duration(max(seconds))}; {verdict}; {remark}".strip("; ")
    )


def show_pair(work, ours, peer, theirs, least, remark=""):
    """The ratio is taken for each seed, and its median must reach `least`."""
    ratios = [other / own for own, other in zip(ours, theirs, strict=True)]
    ratio = statistics.median(ratios)
    show(
        work,
        statistics.median(ours),
        f"{peer} {duration(statistics.median(theirs))}; {ratio:.3g}× as fast ({min(ratios):.3g} to "
        f"{max(ratios):.3g}); {least:g}×: {'met' if ratio >= least else 'MISSED'}; {remark}".strip("; "),
    )

"""The time and the peak memory of a job, in a process of its own. It needs Linux."""

import subprocess
import sys

MEGABYTES = 8 * 10**7 / 1024 / 1000  # of 10⁷ doubles, as /proc counts them
MEASURE = """
import time, numpy as np, armaid as ai
def megabytes(field):
    return int(open("/proc/self/status").read().split(field + ":")[1].split()[0]) / 1000
{setup}
open("/proc/self/clear_refs", "w").write("5")
before, start = megabytes("VmRSS"), time.perf_counter()
{job}
print(time.perf_counter() - start, megabytes("VmHWM") - before)
"""


def seconds_and_megabytes(setup, job):
    output = subprocess.check_output([sys.executable, "-c", MEASURE.format(setup=setup, job=job)])
    return tuple(map(float, output.split()))

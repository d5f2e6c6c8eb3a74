"""Prints rows per CPU second for Clopper-Pearson's limits by SciPy, and then their mean width."""

import sys
import time

import numpy
from scipy.special import betaincinv

positive, tested = numpy.loadtxt(sys.argv[1], delimiter=",", skiprows=1, max_rows=int(sys.argv[2]), unpack=True)
sp = float(sys.argv[3])
start = time.process_time()
lower = numpy.where(positive > 0, betaincinv(positive, tested - positive + 1, 0.025), 0)
upper = numpy.where(positive < tested, betaincinv(positive + 1, tested - positive, 0.975), 1)
limits = numpy.clip((numpy.array([lower, upper]) - (1 - sp)) / (sp - 0.1), 0, 1)
seconds = time.process_time() - start
print(len(positive) / seconds, numpy.mean(limits[1] - limits[0]))

"""Every combination of samples with NumPy: shares, Mahalanobis region and its hull."""
import csv
import sys
import time

import numpy as np
from scipy.spatial import ConvexHull

started = time.perf_counter()
groups = {}
for label, *values in list(csv.reader(open(sys.argv[1])))[1:]:
    groups.setdefault(label, []).append([float(value) for value in values])
targets = np.array(groups.pop("Target"))
sources = [np.array(rows) for rows in groups.values()]
m = len(sources)
first = np.cumsum([0] + [len(rows) for rows in sources])
chosen = np.indices([len(rows) for rows in sources]).reshape(m, -1).T + first[:-1]

feasible = []
for target in targets:
    errors = np.vstack(sources) / target - 1
    products = errors @ errors.T
    for part in np.array_split(chosen, len(chosen) // 20000 + 1):
        gram = products[part[:, :, None], part[:, None, :]]
        shares = np.linalg.solve(gram, np.ones((len(part), m, 1)))[:, :, 0]
        shares /= shares.sum(axis=1, keepdims=True)
        feasible.append(shares[(shares > 0).all(axis=1)])

shares = np.vstack(feasible)
centred = shares[:, :-1] - shares[:, :-1].mean(axis=0)
distances = (centred @ np.linalg.inv(np.cov(centred.T)) * centred).sum(axis=1)
size = 95 * len(shares) // 100
region = shares[np.argpartition(distances, size - 1)[:size]]
print(len(shares), ConvexHull(region[:, :2]).volume)
print(time.perf_counter() - started)

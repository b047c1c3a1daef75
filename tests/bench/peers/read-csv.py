"""Prints the seconds that pandas takes to read a table. Arguments: file, separator, decimal mark."""
import sys
import time

import pandas

file, separator, mark = sys.argv[1:]
started = time.perf_counter()
pandas.read_csv(file, sep=separator, decimal=mark)
print(time.perf_counter() - started)

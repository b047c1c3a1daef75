"""Joins two tables by their column "key", or with only one gives the mean of "z" for each key."""
import sys

import pandas

table, *others = (pandas.read_csv(file) for file in sys.argv[1:])
if others:
    table.merge(others[0], on="key", how="left").to_csv("pandas.csv", index=False)
else:
    table.groupby("key")["z"].mean().to_csv("pandas.csv")

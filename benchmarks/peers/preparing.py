"""Prints the persons that pandas prepares per CPU second, and then each band's counts.

Importing it is not timed. Its fastest reader is used, on one thread.
"""

import sys
import time

import pandas as pd
import pyarrow as pa

pa.set_cpu_count(1)
start = time.process_time()
interviews = pd.read_csv(sys.argv[1], engine="pyarrow")
persons = interviews.merge(pd.read_csv(sys.argv[2], engine="pyarrow"), on="id", how="left", validate="m:1")
persons = persons[(persons["age"] >= 5) & (persons["resident"] == "yes")]
persons = persons.assign(
    result=(persons["od"] >= 1.1).where(persons["od"].notna()),
    age=pd.cut(persons["age"], [0, 15, 50, float("inf")], right=False),
)
seconds = time.process_time() - start
counts = persons.groupby("age", observed=True)["result"].agg(["sum", "count"])
print(len(interviews) / seconds, *counts.to_numpy().ravel())

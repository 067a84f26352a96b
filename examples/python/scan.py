"""Scans the bino mass on a local Dask cluster, and prints how the second neutralino's lifetime follows it.

Run it from the repository's root, after `pip install ".[dask,pandas]"`. It writes scan.parquet, or the file named.
"""

import sys

import distributed
import pandas

import nmssm_decay


def main(output: str = "scan.parquet") -> None:
    points = nmssm_decay.grid(M1=(290, 390, 11))
    with distributed.Client(n_workers=2, host="127.0.0.1", dashboard_address=None) as client:
        print(nmssm_decay.scan(points, output, base="examples/input.slha", client=client, chunk_size=4))

    table = pandas.read_parquet(output).query("parent_name == 'neutralino2'").drop_duplicates("point")
    print(table[["M1", "mass", "lifetime"]].to_string(index=False))


if __name__ == "__main__":
    main(*sys.argv[1:])

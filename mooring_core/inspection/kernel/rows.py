"""Steps on whole rows. None writes to a table that it reads, which would keep the compiler from using vectors."""

from mooring_core.arrays import Floats
from mooring_core.compiling import inner


@inner
def fill(row: Floats, value: float) -> None:
    for i in range(len(row)):
        row[i] = value


@inner
def fold(table: Floats, pfs: Floats, folded: Floats, rows: range) -> None:
    """Each row's mean with the next, which holds if a line with these `pfs` fails."""
    for k in rows:
        holds, fails, mean = table[k], table[k + 1], folded[k]
        for i in range(len(pfs)):
            mean[i] = holds[i] + pfs[i] * (fails[i] - holds[i])

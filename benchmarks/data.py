"""Reading and analysing long tension records, and solving a mooring model."""

import io
from collections.abc import Callable, Iterator

import numpy as np

from benchmarks.timing import Row, duration, peak_megabytes, seconds
from mooring_core import Study
from mooring_core.layout.analysis import analyse_model
from mooring_core.readers.examples import MODEL_NAME, example_files, sea_response
from mooring_core.readers.moordyn import read_model
from mooring_core.readers.records import read_record
from mooring_core.tensions.analysis import analyse_records


def _work(steps: int) -> Callable[[], object]:
    noise = 0.01 * np.random.default_rng(0).standard_normal((12, steps))
    tensions = [2e6 + 3e5 * (sea_response(steps, 0.1, seed) + noise[seed]) for seed in range(12)]
    header, file = "Time " + " ".join(f"FAIRTEN{n}" for n in range(1, 13)) + "\n(s)" + " (N)" * 12, io.BytesIO()
    np.savetxt(
        file, np.transpose([np.arange(steps) / 10, *tensions]), ["%10.4f"] + ["%12.5E"] * 12, header=header, comments=""
    )
    raw = file.getvalue()
    return lambda: analyse_records([read_record(raw, "benchmark")], Study())


def measure() -> Iterator[Row]:
    short, long = _work(108_000), _work(1_080_000)
    base, memory = seconds(short, 3), peak_megabytes(short)
    yield "12 channels of three hours at 10 Hz", f"{duration(base)}, {memory:.0f} MB", "3 s"
    yield "Ten times that: time", f"{seconds(long, 1) / base:.1f} times", "12 times"
    yield "Ten times that: memory", f"{peak_megabytes(long) / memory:.1f} times", "12 times"
    model = read_model(example_files()[MODEL_NAME], MODEL_NAME)
    yield "The example's 12 lines: offsets and lost lines", duration(seconds(lambda: analyse_model(model), 3)), ""

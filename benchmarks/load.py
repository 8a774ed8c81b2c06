"""Ten visitors at once on loopback, each with a study of their own, moving a slider for two minutes."""

import random
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass

import numpy as np
import psutil
from websockets.sync.client import connect
from websockets.typing import Subprotocol

from benchmarks.timing import Row, duration
from benchmarks.visitor import Visitor
from mooring_core import Study
from mooring_core.analyses import answer
from mooring_core.study.edits import chain_changes
from tests.browser.driving import server

_SECONDS, _ALONE_SECONDS, _PAUSE_S, _RECOMPUTED = 120, 6, 0.5, 10
_ROUNDS = 4  # with new visitors each, since the cache takes more than one round to fill
_VISITS = [
    *[("design", "loads.intact_kn", "loads.intact_kn.scale")] * 3,
    ("design", "service.corrosion_mm_per_year", "service.corrosion_mm_per_year.median"),
    ("sensitivity", "loads.intact_kn", "loads.intact_kn.scale"),
    ("inspection", "fatigue.stress_scale_mpa", "fatigue.stress_scale_mpa.mean"),
    ("policy", "chain.diameter_mm", "chain.diameter_mm"),
    ("cracks", "cracks.inspection_cost", "cracks.inspection_cost"),
    ("reliability", "chain.diameter_mm", "chain.diameter_mm"),
    ("whole-life", "policy.inspection_cost", "policy.inspection_cost"),
]


@dataclass(frozen=True)
class _Visit:
    number: int
    study: Study
    moves: list[tuple[float, float, str, str]]  # value, seconds, headline, name
    errors: int


def _visit(url: str, number: int, seconds: float, turn: int) -> _Visit:
    values = {
        "name": f"Visitor {number}",
        "system.line_length_m": 800 + 50 * number,
        "service.discount_rate": 0.03 + number / 500,
    }
    study, (page, slider, _), draws = Study().with_values(values), _VISITS[number], random.Random(100 * turn + number)
    with connect(
        url.replace("http", "ws") + "/_stcore/stream",
        subprotocols=[Subprotocol("streamlit")],
        max_size=None,
        proxy=None,
    ) as socket:
        visitor, moves = Visitor(socket, page, study, slider), []
        visitor.show()
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            value = round(visitor.slider.min + draws.uniform(0.15, 0.7) * (visitor.slider.max - visitor.slider.min), 3)
            moves.append((value, *visitor.show(value)))
            time.sleep(_PAUSE_S)
    return _Visit(number, study, moves, visitor.errors)


def _crossed(visit: _Visit) -> int:
    """Every reply must bear the visitor's name, and some are worked out again here."""
    page, _, key = _VISITS[visit.number]
    named = sum(name != visit.study.name for *_, name in visit.moves)
    some = visit.moves[:: len(visit.moves) // _RECOMPUTED + 1]
    changes = (chain_changes(visit.study, value) if key == "chain.diameter_mm" else {key: value} for value, *_ in some)
    again = (answer(page, visit.study.with_values(change)).headline for change in changes)
    return named + sum(headline != said for headline, (_, _, said, _) in zip(again, some, strict=True))


def _latency(visits: list[_Visit], page: str, share: float = 0.5) -> str:
    times = [move[1] for visit in visits if _VISITS[visit.number][0] == page for move in visit.moves]
    return duration(float(np.quantile(times, share)))


def measure() -> Iterator[Row]:
    with server() as url, ThreadPoolExecutor(len(_VISITS)) as pool:
        process = next(child for child in psutil.Process().children() if "serve" in child.cmdline())
        alone = [_visit(url, number, _ALONE_SECONDS, _ROUNDS) for number in (0, *range(4, len(_VISITS)))]
        together, peaks = [], []
        for turn in range(_ROUNDS):
            running, memory = [pool.submit(_visit, url, number, _SECONDS, turn) for number in range(len(_VISITS))], []
            while not all(visit.done() for visit in running):
                memory.append(process.memory_info().rss / 1e6)
                time.sleep(1)
            together += [visit.result() for visit in running]
            peaks.append(f"{max(memory):.0f}")
    moves = sum(len(visit.moves) for visit in together)
    yield f"Errors in {moves:,} moves", str(sum(visit.errors for visit in together)), "0"
    yield "Crossed results", str(sum(map(_crossed, together))), "0"
    yield "Server's peak memory in each round", f"{', '.join(peaks)} MB", "levels off below 1 GB"
    for page in dict.fromkeys(page for page, *_ in _VISITS):
        crowded = f"{_latency(together, page)} (95%: {_latency(together, page, 0.95)})"
        yield f"`/{page}`, median reply", f"{crowded}, against {_latency(alone, page)} alone", ""

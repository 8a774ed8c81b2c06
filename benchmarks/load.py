"""Ten visitors at once on loopback. One runs storm campaigns, and nine move a slider in a study of their own."""

import os
import random
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import psutil

from benchmarks.timing import Row, duration
from benchmarks.visitor import visiting
from mooring_core import Study, load_study
from mooring_core.analyses import answer
from mooring_core.study.edits import chain_changes
from mooring_core.study.names import in_words
from tests.browser.driving import server

_MINUTES = int(os.environ.get("MOORING_LOAD_MINUTES", 30))
_ROUND_S, _ALONE_S, _PAUSE_S, _RECOMPUTED = 120, 8, 0.5, 2
_STRESS, _CORROSION = "fatigue.stress_scale_mpa.mean", "service.corrosion_mm_per_year.median"
_KEYS = {
    "design": _CORROSION,
    "overview": _STRESS,
    "sensitivity": _CORROSION,
    "whole-life": _STRESS,
    "integrity": _STRESS,
    "inspection": _STRESS,
    "policy": _CORROSION,
    "cracks": _STRESS,
    "reliability": "chain.diameter_mm",
}


@dataclass(frozen=True)
class _Visit:
    page: str
    study: Study
    moves: list[tuple[float, float, str, str]]  # value, seconds, headline, name
    errors: int


def _visit(url: str, page: str, number: int, seconds: float) -> _Visit:
    values = {"system.line_length_m": 800 + number, "service.discount_rate": 0.03 + number / 1e4}
    study, draws = load_study("north-sea-platform", {"name": f"Visitor {number}", **values}), random.Random(number)
    key, moves = "slider:" + ".".join(_KEYS[page].split(".")[:2]), []
    with visiting(url, page, study) as visitor:
        end = time.monotonic() + seconds
        while time.monotonic() < end:
            slider = visitor.widgets[key]
            value = round(slider.min + draws.uniform(0.15, 0.5) * (slider.max - slider.min), 4)
            moves.append(
                (value, visitor.show(key, double_array_value={"data": [value]}), visitor.headline, visitor.name)
            )
            time.sleep(_PAUSE_S)
    return _Visit(page, study, moves, visitor.errors)


def _campaigns(url: str, over: threading.Event) -> tuple[int, float, int]:
    """One storm campaign after another. Gives their number, the share of the time with one, and the errors."""
    started = running = looks = 0
    with visiting(url, "simulation", load_study("floating-wind")) as visitor:
        while not over.wait(1):
            visitor.show("tabs:simulation", string_value="Storm and year")
            looks, running = looks + 1, running + visitor.has_progress
            if "Storm only" in visitor.widgets:
                visitor.show("Storm only", trigger_value=True)
                started += 1
    return started, running / looks, visitor.errors


def _megabytes(server: psutil.Process) -> tuple[float, float]:
    """Of the server and its workers: with what they share counted once where that is known, and in each of them."""
    total = np.zeros(2)
    for process in (server, *server.children()):
        with suppress(psutil.Error):
            memory = process.memory_full_info()
            total += getattr(memory, "pss", memory.rss), memory.rss
    return total[0] / 1e6, total[1] / 1e6


def _crossed(visit: _Visit) -> int:
    """Every reply must bear the visitor's name, and some are worked out again here."""
    study, key, name = visit.study, _KEYS[visit.page], visit.page.replace("overview", "integrity")
    wrong = sum(shown != study.name for *_, shown in visit.moves)
    for value, _, said, _ in visit.moves[:: len(visit.moves) // _RECOMPUTED + 1]:
        moved = study.with_values(chain_changes(study, value) if key == "chain.diameter_mm" else {key: value})
        wrong += in_words(moved, answer(name, moved).headline) != said
    return wrong


def _latency(visits: list[_Visit], page: str, share: float = 0.5) -> float:
    return float(np.quantile([move[1] for visit in visits if visit.page == page for move in visit.moves], share))


def measure() -> Iterator[Row]:
    with server() as url, ThreadPoolExecutor(len(_KEYS) + 1) as pool:
        process = next(child for child in psutil.Process().children() if "serve" in child.cmdline())
        alone = [_visit(url, page, number, _ALONE_S) for number, page in enumerate(_KEYS)]
        together, peaks, over = list[_Visit](), [], threading.Event()
        campaigns = pool.submit(_campaigns, url, over)
        try:
            for turn in range(1, max(_MINUTES * 60 // _ROUND_S, 1) + 1):
                visits = [pool.submit(_visit, url, page, 10 * turn + k, _ROUND_S) for k, page in enumerate(_KEYS)]
                memory = []
                while not all(visit.done() for visit in visits):
                    memory.append(_megabytes(process))
                    time.sleep(2)
                together += [visit.result() for visit in visits]
                peaks.append(np.max(memory, axis=0))
        finally:
            over.set()
        started, running, errors = campaigns.result()
    moves, errors = sum(len(visit.moves) for visit in together), errors + sum(visit.errors for visit in together)
    yield "Storm campaigns", f"{started}, under way for {running:.0%} of the time", "all the time"
    yield f"Errors in {moves:,} moves", str(errors), "0"
    yield "Crossed results", str(sum(map(_crossed, together))), "0"
    shared, apart = np.transpose(peaks)
    yield "Peak memory in each round", ", ".join(f"{peak:.0f}" for peak in shared) + " MB", "levels off below 1,500 MB"
    yield "The highest, with shared libraries counted in each process", f"{apart.max():,.0f} MB", ""
    for page in _KEYS:
        crowded, own = _latency(together, page), _latency(alone, page)
        times = (
            f"{duration(crowded)} against {duration(own)} alone; 95% within {duration(_latency(together, page, 0.95))}"
        )
        yield f"`/{page}`, median reply", f"{crowded / own:.1f} times: {times}", "3 times" * (page == "design")

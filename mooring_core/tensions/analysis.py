"""The analysis of tension records as a whole."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from mooring_core.progress import Progress, unreported
from mooring_core.readers.records import MAX_RECORDS, Record, read_record
from mooring_core.readers.tables import MAX_TABLE_BYTES
from mooring_core.study import Study, StudyError
from mooring_core.study.files import read_file
from mooring_core.study.sections.inspection import SECONDS_PER_YEAR
from mooring_core.tensions import extremes
from mooring_core.tensions.cycles import FatigueLoad, count_cycles, fatigue_load
from mooring_core.tensions.extremes import STORM_S, Extreme
from mooring_core.wording import amount, listed

WHOLE_YEAR = 0.95  # shares that add up to this cover the year
_FEW_MAXIMA = 10


@dataclass(frozen=True, eq=False)
class Channel:
    mean_kn: float
    max_kn: float
    sum_of_cubed_ranges_kn3: float | None  # over all the records; None for a list of maxima
    extreme: Extreme | None
    fatigue: FatigueLoad | None


@dataclass(frozen=True, eq=False)
class TensionsResult:
    channels: dict[str, Channel]
    governing: str  # the channel with the highest extreme
    duration_s: float
    headline: str
    warnings: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        """What `mooring tensions --json` prints."""
        return {**vars(self), "channels": {name: _plain(channel) for name, channel in self.channels.items()}}


def _plain(part: Any) -> dict[str, Any]:
    """Without the arrays that only charts need."""
    fields = ((name, value) for name, value in vars(part).items() if not isinstance(value, np.ndarray))
    return {name: _plain(value) if isinstance(value, Extreme | FatigueLoad) else value for name, value in fields}


def _trimmed(record: Record, skip_s: float) -> tuple[slice, float]:
    if record.time_s is None:
        return slice(None), 0.0
    first = int(np.searchsorted(record.time_s, record.time_s[0] + skip_s))
    if first > len(record.time_s) - 3:
        raise StudyError(f"{record.origin}: skipping {skip_s:g} s leaves nothing of its {np.ptp(record.time_s):g} s.")
    return slice(first, None), float(record.time_s[-1] - record.time_s[first])


def _check(records: Sequence[Record], skip_s: float, shares: Sequence[float] | None) -> None:
    if not 1 <= len(records) <= MAX_RECORDS:
        raise StudyError(f"Give 1 to {MAX_RECORDS} files, not {len(records)}.")
    if len({record.time_s is None for record in records}) > 1:
        lone = next(record.origin for record in records if record.time_s is None)
        raise StudyError(f"{lone}: it has no time column, unlike the other files. Give records or maxima, not both.")
    if not 0 <= skip_s < np.inf:
        raise StudyError(f"The start-up to skip cannot be {skip_s:g} s.")
    if shares is not None:
        if len(shares) != len(records):
            raise StudyError(f"Give a share of the year for each of the {len(records)} files, not {len(shares)}.")
        if not (min(shares) >= 0 and 0 < sum(shares) <= 1.001):
            raise StudyError(f"Shares of the year cannot be negative and must sum to at most 1, not {sum(shares):g}.")


def _extreme(series: list[np.ndarray], durations: list[float], sea_states: bool) -> Extreme | None:
    if sea_states:
        worst = int(np.argmax([values.max() for values in series]))
        series, durations = [series[worst]], [durations[worst]]
    maxima = np.array([values.max() for values in series])
    if max(durations) <= 1.05 * min(durations) and (found := extremes.from_maxima(maxima, float(np.mean(durations)))):
        return found
    peaks = np.concatenate([extremes.peaks_above_mean(values) for values in series])
    return extremes.from_peaks(
        peaks, float(np.average([values.mean() for values in series], weights=durations)), sum(durations)
    )


def _channel(series: list[np.ndarray], durations: list[float], shares: Sequence[float] | None, study: Study) -> Channel:
    highest = float(max(values.max() for values in series))
    if not any(durations):
        maxima = np.concatenate(series)
        return Channel(float(maxima.mean()), highest, None, extremes.from_maxima(maxima), None)
    counted = [count_cycles(values) for values in series]
    ranges, counts = (np.concatenate(parts) for parts in zip(*counted, strict=True))
    repeats = SECONDS_PER_YEAR * (np.divide(shares, durations) if shares else np.full(len(series), 1 / sum(durations)))
    per_year = counts * np.repeat(repeats, [len(found) for found, _ in counted])
    return Channel(
        float(np.average([values.mean() for values in series], weights=durations)),
        highest,
        float(counts @ ranges**3),
        _extreme(series, durations, bool(shares)),
        fatigue_load(ranges, per_year, study.chain),
    )


def _warnings(name: str, channel: Channel, duration_s: float, shares: Sequence[float] | None) -> Iterable[str]:
    extreme = channel.extreme
    if channel.sum_of_cubed_ranges_kn3 == 0:
        yield f"{name} is constant at {amount(channel.max_kn)} kN. Check the file."
    elif 0 < duration_s < STORM_S / 3:
        yield f"{amount(duration_s)} s is too short for a three-hour extreme. Use at least an hour, or several seeds."
    elif extreme is None:
        yield f"An extreme needs {extremes.FEWEST_MAXIMA} different maxima or {extremes.FEWEST_PEAKS} peaks."
    elif extreme.method == "gumbel" and extreme.count < _FEW_MAXIMA:
        yield f"{extreme.count} maxima give only a rough fit. Use {_FEW_MAXIMA} seeds or more."
    if channel.fatigue and not shares:
        yield "The fatigue takes these records to last all year. For storms, give each its share of the year."
    elif shares and sum(shares) < WHOLE_YEAR:
        yield f"The shares cover {amount(100 * sum(shares))}% of the year; the rest is taken to do no damage."


def common_channels(records: Sequence[Record]) -> list[str]:
    held = [{name.casefold() for name in record.channels_kn} for record in records]
    if names := [name for name in records[0].channels_kn if all(name.casefold() in found for found in held)]:
        return names
    raise StudyError(f"{listed(record.origin for record in records[:4])} have no tension channel in common.")


def analyse_records(
    records: Sequence[Record],
    study: Study,
    skip_s: float = 0,
    shares: Sequence[float] | None = None,
    progress: Progress = unreported,
) -> TensionsResult:
    """Records are seeds of one storm or, with `shares` of the year, different sea states."""
    _check(records, skip_s, shares)
    parts, durations = zip(*(_trimmed(record, skip_s) for record in records), strict=True)
    by_name = [{name.casefold(): values for name, values in record.channels_kn.items()} for record in records]
    names = common_channels(records)
    channels = {}
    for done, name in enumerate(names):
        progress(done / len(names))
        series = [found[name.casefold()][part] for found, part in zip(by_name, parts, strict=True)]
        channels[name] = _channel(series, list(durations), shares, study)
    governing = max(names, key=lambda name: getattr(channels[name].extreme, "most_probable_kn", channels[name].max_kn))
    warnings = list(_warnings(governing, channels[governing], sum(durations), shares))
    if len(names) < max(map(len, by_name)):
        warnings.append("Channels that are missing from some of the files are left out.")
    return TensionsResult(
        channels, governing, sum(durations), headline(governing, channels[governing]), tuple(warnings)
    )


def headline(name: str, channel: Channel) -> str:
    if not (found := channel.extreme):
        return f"{name} reaches {amount(channel.max_kn)} kN. There is too little to fit a storm's maximum."
    interval = f"{amount(found.low_kn)} to {amount(found.high_kn)}"
    return f"{name} most probably peaks at {amount(found.most_probable_kn)} kN in a three-hour storm (95%: {interval})."


def analyse(
    paths: Sequence[str | Path],
    study: Study | None = None,
    *,
    unit: str | None = None,
    skip_s: float = 0,
    shares: Sequence[float] | None = None,
) -> TensionsResult:
    """Extremes and fatigue from files. The study's chain turns tensions into stresses."""
    if len(paths) > MAX_RECORDS:
        raise StudyError(f"Give 1 to {MAX_RECORDS} files, not {len(paths)}.")
    records = [read_record(read_file(Path(path), MAX_TABLE_BYTES), str(path), unit) for path in paths]
    return analyse_records(records, study or Study(), skip_s, shares)

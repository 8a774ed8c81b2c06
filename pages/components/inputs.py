"""Widgets for a study's keys. Labels, units, limits and help come from the schema."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal, get_args

import streamlit as st

from mooring_core.study import StudyError
from mooring_core.study.distributions import PARAMETER_LABELS, SHAPE_LIMITS, Distribution, Family
from mooring_core.study.errors import shown
from mooring_core.study.inputs import Input
from mooring_core.study.keys import choices_at, class_key, input_at, value_at
from mooring_core.study.log import NOW
from mooring_core.wording import capitalised, round_step, spoken
from pages.components import state
from pages.components.binding import Apply, bound, change_of, follow_box, shown_value
from pages.components.text import plain

_FROM_ZERO = {"years": 5.0}  # by unit: what a slider that starts at zero is scaled to


def _title(declared: Input, part: str = "", with_unit: bool = True) -> str:
    unit = declared.unit_in(state.current_study().currency) if with_unit else ""
    return plain(declared.label + (f", {part}" if part else "") + (f" ({unit})" if unit else ""))


def _slider_range(key: str, declared: Input, value: float, stretch: float) -> tuple[float, float, float]:
    """Round the value. The range holds still under the hand, and moves only for a value outside it."""
    ranges = state.scratch("slider_ranges")
    if key not in ranges or not ranges[key][0] <= value <= ranges[key][1]:
        anchor = abs(value) or min(_FROM_ZERO.get(declared.unit, 1.0), declared.high)
        low, high = (anchor / stretch if stretch <= 2 and value else 0.0), min(anchor * stretch, declared.high)
        step = round_step((high - min(low, high / stretch)) / 100)
        step = max(int(step), 1) if isinstance(value, int) else step
        ends = step if isinstance(value, int) else 5 * step
        low = step * math.ceil(max(ends * math.floor(low / ends + 1e-9), declared.low) / step - 1e-9)
        high = min(ends * math.ceil(high / ends - 1e-9), declared.high)
        ranges[key] = tuple(map(type(value), (min(round(low, 12), value), max(round(high, 12), value), step)))
    return ranges[key]


def _handle(key: str, value: Any) -> tuple[str, Any, Apply]:
    """What a slider moves: its name within the input, its value, and the change that a new value makes."""
    if not isinstance(value, Distribution):
        return "", value, partial(change_of, key)
    name, place = next(iter(value.parameters.items()))
    if name == "low":  # moving one end alone would run into the other
        mean = value.law.mean
        return "mean", mean, lambda new: change_of(key, value.scaled(new / mean) if mean else new)
    return PARAMETER_LABELS[name], place, partial(change_of, f"{key}.{name}")


def slider(key: str, stretch: float = 2.0, span: tuple[float, float, float] | None = None) -> None:
    """For a number or a distribution, from 1/stretch to stretch times its value; from zero if stretch > 2.

    A `span` gives the usual ends and the step, for a key whose range does not go with its value.
    """
    study, widget = state.current_study(), f"slider:{key}"
    declared = input_at(study, key)
    part, value, apply = _handle(key, shown_value(key))
    if key == NOW and value >= study.service.last_entry_years:
        declared = replace(declared, low=study.service.last_entry_years, high=max(study.policy.years, value + 1))
    low, high, step = _slider_range(f"{key} from {declared.low}", declared, value, stretch)
    if span:
        low, high, step = min(span[0], value), max(span[1], value), span[2]
    arguments = bound(widget, value, apply)
    st.slider(_title(declared, part), low, high, step=step, format="%g", help=declared.help, **arguments)
    state.show_problem(widget)
    follow_box(key, widget)


def slider_or_source(key: str, source: str, stretch: float = 2.0, source_stretch: float = 2.0) -> None:
    """While a key follows, the slider moves the fact that it follows, so that every page moves with it."""
    slider(*((source, source_stretch) if state.current_study().follows(key) else (key, stretch)))


def menu(widget: str, title: str, help: str, names: Mapping[str, str], value: str, apply: Apply) -> None:
    arguments = bound(widget, value, apply, default=None)
    st.selectbox(title, list(names), list(names).index(value), names.__getitem__, help=help, **arguments)
    state.show_problem(widget)


def choice(key: str, titles: Mapping[str, str] | None = None, options: Sequence[str] = ()) -> None:
    """Buttons, or a menu where there is no room for them."""
    study, widget = state.current_study(), f"choice:{key}"
    declared, value = input_at(study, key), value_at(study, key)
    names = {
        option: (titles or {}).get(option) or capitalised(spoken(option))
        for option in options or choices_at(study, key)
    }
    if sum(len(name) + 4 for name in names.values()) > 31:
        return menu(widget, declared.label, declared.help, names, value, lambda new: {key: new})
    st.segmented_control(
        declared.label,
        list(names),
        format_func=lambda option: plain(names[option]),
        required=True,
        help=declared.help,
        **bound(widget, value, lambda new: {key: new}, "default"),
    )
    state.show_problem(widget)


def consequence_class() -> None:
    if len(classes := list(state.current_study().consequences)) > 1:
        choice("consequence_class", options=classes)


def of_class(name: str) -> str:
    return class_key(state.current_study(), name)


def _number(widget: str, title: str, help: str | None, value: float, apply: Apply) -> None:
    style: dict[str, Any] = {"step": 1}
    if isinstance(value, float):
        style = {"step": 10.0 ** (math.floor(math.log10(abs(value))) - 1) if value else 0.1, "format": "%.8g"}
    st.number_input(title, help=help, **style, **bound(widget, value, apply))
    state.show_problem(widget)


def _distribution(key: str, declared: Input, value: Distribution) -> None:
    families = {family: capitalised(family) for family in get_args(Family)}
    menu(f"field:{key}.dist", _title(declared), declared.help, families, value.dist, lambda new: {f"{key}.dist": new})
    for name, number in value.parameters.items():
        title = _title(declared, PARAMETER_LABELS[name], with_unit=name not in SHAPE_LIMITS)
        _number(f"field:{key}.{name}", title, None, number, partial(change_of, f"{key}.{name}"))


def numbers_in(text: str) -> list[Any]:
    """What is not a number is passed on as text, for the schema to name."""
    items: list[Any] = []
    for word in text.replace(",", " ").replace(";", " ").split():
        try:
            items.append(float(word))
        except ValueError:
            items.append(word)
    return items


def _factors(key: str, declared: Input, factors: dict[str, float]) -> None:
    def parsed(text: str) -> dict[str, Any]:
        found: dict[str, Any] = {}
        for item in filter(str.strip, re.split(r"[,;\n]", text)):
            name, _, number = (part.strip() for part in item.rpartition("="))
            if not name or len(numbers := numbers_in(number)) != 1 or name in found:
                raise StudyError(
                    f"{key}: cannot read {shown(item.strip())}. Name each place once, as in A = 1.2, top = 0.9."
                )
            found[name] = numbers[0]
        return {key: found}

    widget, text = f"field:{key}", ", ".join(f"{name} = {factor:.10g}" for name, factor in factors.items())
    text = st.session_state.get(widget, text) if state.has_problem(widget) else text  # to be mended, not typed again
    st.text_area(
        declared.label, help=declared.help, placeholder="A = 1.2, A2 = 0.9, bottom = 0.6", **bound(widget, text, parsed)
    )
    state.show_problem(widget)


def rows(key: str) -> None:
    """A box for a table of numbers, with a row on each line. A lone row stands for itself."""
    study, widget = state.current_study(), f"field:{key}"
    declared, text = input_at(study, key), "\n".join(" ".join(f"{x:.7g}" for x in row) for row in value_at(study, key))

    def parsed(text: str) -> dict[str, Any]:
        found = list(filter(None, map(numbers_in, text.split("\n"))))
        return {key: found[0] if len(found) == 1 and len(found[0]) > 2 else found}

    text = st.session_state.get(widget, text) if state.has_problem(widget) else text
    st.text_area(_title(declared), help=declared.help, height="content", **bound(widget, text, parsed))
    state.show_problem(widget)


def field(key: str, label: str = "", place: str = "field") -> None:
    """A box for typing any key's exact value. A second box for a number, on one page, needs a `place` of its own."""
    study = state.current_study()
    declared, value, widget = input_at(study, key), shown_value(key), f"{place}:{key}"
    declared = replace(declared, label=label or declared.label)
    if choices_at(study, key):
        choice(key)
    elif isinstance(value, Distribution):
        _distribution(key, declared, value)
    elif isinstance(value, bool):
        st.toggle(declared.label, help=declared.help, **bound(widget, value, lambda new: {key: new}))
        state.show_problem(widget)
    elif isinstance(value, int | float):
        _number(widget, _title(declared), declared.help, value, partial(change_of, key))
    elif isinstance(value, dict):
        _factors(key, declared, value)
    else:
        is_text = isinstance(value, str)
        text = value if is_text else ", ".join(f"{item:.10g}" for item in value)
        arguments = bound(widget, text, lambda new: {key: new if is_text else numbers_in(new)})
        st.text_input(_title(declared), help=declared.help, **arguments)
        state.show_problem(widget)
    follow_box(key, widget)


def expander(title: str) -> Iterator[None]:
    """Use as `for _ in expander(...)`: the body runs only while it is open."""
    box = st.expander(title, key=f"expander:{title}", on_change="rerun")
    if box.open:
        with box:
            yield


def group(title: str, *keys: str) -> None:
    for _ in expander(title):
        for key in keys:
            field(key)


def shares() -> None:
    group("How lines differ", *keys_of("shares"))


def keys_of(section: str, *but: str) -> list[str]:
    """Every key of a section, less those with widgets of their own."""
    return [
        f"{section}.{name}" for name in type(value_at(state.current_study(), section)).model_fields if name not in but
    ]


def button(
    label: str, values: Mapping[str, Any], help: str | None = None, kind: Literal["secondary", "tertiary"] = "secondary"
) -> None:
    """Sets keys when pressed."""

    def press() -> None:
        state.change(values, label)

    st.button(plain(label), on_click=press, help=help, type=kind)
    state.show_problem(label)

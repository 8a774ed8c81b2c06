"""The table of keys in docs/study-keys.md. `make docs` writes it, and a test keeps it current."""

import math
import re
from collections.abc import Iterator
from typing import Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from mooring_core.study.distributions import Distribution
from mooring_core.study.errors import written_out
from mooring_core.study.inputs import Input, input_of
from mooring_core.study.labels import section_in
from mooring_core.study.schema import Study
from mooring_core.study.writing import toml_value
from mooring_core.wording import listed

_GUARD = 1e6  # a cap from here up is only there to catch slips
_LONGEST = 200  # characters of a default that is still worth spelling out
_HEAD = f"""# Study keys

Generated from the schema by `make docs`. [The study file](study.md) explains the format.

- **Meaning** starts with the key's label on the dashboard. Costs are in millions of `currency`, here MNOK.
- **Default.** A key that [follows others](study.md#keys-that-follow-others) has the default `"auto"`. One that is
  *required* must be in each row of its list, and one that is *optional* has no value unless you give it.
- **Limits** include their ends, and hold for each number of a list and for the mean of a
  [distribution](study.md#distributions). Where they say "or more" or "of any size", a cap of a million or
  above still guards against slips, and the message for a value beyond it names the cap. A text or a list with no stated
  length can have {Input.most:,} characters or entries. In a file, write 10⁻⁵ as `1e-5`, and thousands without commas.
- In a heading, `NAME` is a name of your own, and `[]` marks the rows of a list.
"""
_ABOUT = {
    "": "What the study is called, its currency, and which consequence class applies.",
    "consequences.NAME": "What a failure costs, and what the code and the target ask, in one consequence class.",
    "system": "How many lines there are, how long they are and how they are grouped.",
    "chain": "The study's own chain: the one in service, or the one that a design starts from.",
    "chain.price_per_kg": "What each grade of chain costs.",
    "service": "The mooring's life and age, its corrosion, the cost of work at sea, and its log.",
    "service.log[]": "One row of [the inspection log](log.md): a finding, an event or a remark.",
    "loads": "The peak tensions of a line, in the design storm and in a year.",
    "shares": "How [lines and zones differ](study.md#lines-that-differ), as factors that come to 0.001 to 100 on a "
    "segment.",
    "sizes": "How [the loads follow the chain's diameter](models/checks.md#loads-that-follow-the-chain).",
    "sizes.simulated[]": "The loads of one size of chain, with 0 for a quantity that is not known.",
    "sizes.checked[]": "The loads of the recommended chain when it was simulated itself.",
    "design": "What [the design search](models/design.md) may choose from, and how it models a failure.",
    "sensitivity": "What [the tornado](models/sensitivity.md) moves and measures, and the test whose value is asked.",
    "fatigue": "The stress ranges that a segment meets, and the S-N law by which they use up its life.",
    "inspection": "The pitting of segments, and the findings, prices and budget of [a campaign](models/inspection.md).",
    "inspection.observations[]": "The corrosion level that was found on one segment.",
    "policy": "The prices and readings by which [a line is inspected and replaced](models/policy.md) over its life.",
    "policy.readings[]": "One measurement of a line's diameter.",
    "cracks": "How [fatigue cracks](models/cracks.md) grow in the links of one segment, and their inspection.",
    "cracks.detection": "How likely an inspection is to find a crack of a given depth.",
    "cracks.past_samples[]": "One inspection of a share of the links.",
    "cracks.found_cracks[]": "One crack that was found and repaired.",
    "integrity": "What [the network of a mooring in service](models/integrity.md) adds to the other models.",
    "reliability": "How [a failure probability](models/reliability.md) is worked out from simulation runs.",
    "reliability.capacity_kn": "A line's strength from exactly one of `chain_diameter`, `chain_grade` and "
    "`rope_mbs_kn`.",
    "reliability.plan": "Which simulation runs to make, at first and in each later round.",
    "reliability.cases.NAME": "The runs of one direction or condition, or the known law of its tension.",
    "whole_life": "Which failures [the whole-life design](models/whole-life.md) counts, and what they lead to.",
    "sea": "[The site's](models/sea.md) waves, wind and current, and where they go.",
    "floater": "[The floater](simulation-files.md#a-floater) as a rigid body: its hydrodynamics, mass, damping and "
    "wind loads.",
    "simulation": "The mooring's model, and the settings of [the one run and the campaigns](models/simulation.md).",
    "simulated": "What the campaigns found and from which inputs, which they write here themselves.",
}


def _parts(annotation: Any) -> Iterator[Any]:
    """It and all the types inside it."""
    yield annotation
    for part in get_args(annotation):
        yield from _parts(part)


def _range(declared: Input) -> str:
    low, high = declared.low, declared.high
    if high < _GUARD:
        return f"{written_out(low)} to {written_out(high)}"
    return f"{written_out(low)} or more" if low > -_GUARD else "of any size"


def _limits(annotation: Any, declared: Input) -> str:
    parts, holder = list(_parts(annotation)), get_origin(annotation)
    if choices := [choice for part in parts if get_origin(part) is Literal for choice in get_args(part)]:
        return ", ".join(f"`{choice}`" for choice in choices)
    if bool in parts:
        return "`true`, `false`"
    limits = []
    if math.isfinite(declared.low):
        limits.append(f"{'mean ' if Distribution in parts else 'each ' * (holder is tuple)}{_range(declared)}")
    if declared.most != Input.most:
        what = "characters" if holder not in (tuple, dict) else "entries" if declared.most > 1 else "entry"
        limits.append(f"at most {declared.most:,} {what}")
    return "; ".join(limits) or "as described"


def _code(value: Any) -> str:
    return "`" + re.sub(r"(?<=\d)e-0", "e-", toml_value(value)) + "`"


def _default(field: FieldInfo, declared: Input) -> str:
    if declared.follows:
        return f"follows {declared.follows}"
    if field.is_required():
        return "required"
    if (value := field.default) is None:
        return "optional"
    if value in ("", (), {}):
        return "empty"
    if get_origin(field.annotation) is not dict or not section_in(field.annotation):
        return _code(value)
    if len(_code(value)) > _LONGEST:
        return listed(f"`{name}`" for name in value)
    return "; ".join(f"`{name}` with {_code(own) if own else 'the defaults below'}" for name, own in value.items())


def _tables(section: type[BaseModel], path: str) -> Iterator[str]:
    yield f"\n## {f'`{path}`' if path else 'Top level'}\n\n{_ABOUT[path]}\n"
    yield "| Key | Meaning | Unit | Default | Limits |\n|---|---|---|---|---|"
    nested = []
    for name, field in section.model_fields.items():
        if inner := section_in(field.annotation):
            suffix = {"dict": ".NAME", "tuple": "[]"}.get(getattr(get_origin(field.annotation), "__name__", ""), "")
            nested.append((inner, f"{path}.{name}{suffix}".removeprefix(".")))
        if declared := input_of(field):
            meaning, unit = f"*{declared.label}.* {declared.help}", declared.unit_in("NOK") or "–"
            cells = [f"`{name}`", meaning, unit, _default(field, declared), _limits(field.annotation, declared)]
            yield f"| {' | '.join(cells)} |"
    for inner, inner_path in nested:
        yield from _tables(inner, inner_path)


def reference_page() -> str:
    return _HEAD + "\n".join(_tables(Study, "")) + "\n"


if __name__ == "__main__":
    print(reference_page(), end="")

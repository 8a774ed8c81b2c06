"""Units as people write them in a table's header."""

import re

# To kN, mm, seconds and years. Letter case is ignored: nobody gives a line's tension in millinewtons.
FORCE = {"n": 1e-3, "kn": 1.0, "mn": 1e3, "lbf": 4.4482216e-3, "kip": 4.4482216, "kips": 4.4482216}
FORCE |= dict.fromkeys(("t", "te", "tf", "tonne", "tonnes"), 9.80665)
LENGTH = {"mm": 1.0, "cm": 10.0, "m": 1e3, "km": 1e6, "in": 25.4, "inch": 25.4, "ft": 304.8}
TIME = {"ms": 1e-3, "s": 1.0, "sec": 1.0, "seconds": 1.0, "min": 60.0, "h": 3600.0, "hr": 3600.0, "hours": 3600.0}
AGE = dict.fromkeys(("y", "yr", "yrs", "year", "years"), 1.0) | {"months": 1 / 12, "days": 1 / 365.25}
SPEED = {"m/s": 1.0, "cm/s": 0.01, "km/h": 1 / 3.6, "knots": 0.514444, "kt": 0.514444}
KINDS = (FORCE, LENGTH, TIME, AGE, SPEED)

_OTHER = {"-", "deg", "°", "rad", "mpa", "kg", "%"}
_COMPASS = {f"{line}_{side}" for line in ("line", "leg", "anchor", "fairlead") for side in "nsm"}
_BRACKETED = re.compile(r"(.*?)\s*[\[(]\s*([^\[\]()]*?)\s*[\])]", re.DOTALL)


def name_and_unit(title: str) -> tuple[str, str]:
    """'Tension [MN]' gives ('Tension', 'MN')."""
    found = _BRACKETED.fullmatch(title) if len(title) < 300 else None
    return (found[1], found[2]) if found else (title, "")


def is_unit(cell: str) -> bool:
    return not name_and_unit(cell)[0] or cell.lower() in _OTHER or any(cell.lower() in kind for kind in KINDS)


def key_of(name: str) -> str:
    """A name without its letter case, spaces and punctuation."""
    return re.sub(r"[\W_]+", "_", name.lower()).strip("_")


def split_suffix(key: str) -> tuple[str, str]:
    """'current_m_s' gives ('current', 'm/s')."""
    for unit in (*SPEED, "n", "kn", "mn", *LENGTH, *TIME, "years"):
        if key.endswith(suffix := f"_{key_of(unit)}") and key not in _COMPASS:
            return key.removesuffix(suffix), unit
    return key, ""

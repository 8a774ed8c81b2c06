"""Units as people write them in a table's header."""

import re

# To kN, mm, seconds and years. Letter case is ignored, so "mn" is meganewtons.
_FORCE_SPELLINGS = {
    1e-3: "n, newton, newtons",
    1e-2: "dan",
    1.0: "kn, kilonewton, kilonewtons",
    1e3: "mn, meganewton, meganewtons",
    9.80665e-3: "kgf, kg-f, kg_f, kp",
    9.80665: "t, te, tef, tf, mt, tonne, tonnes, tonnef, tonne-f, tonne-force, metric ton, metric tons",
    4.4482216e-3: "lbf, lb-f, lb_f",
    4.4482216: "kip, kips, kipf, klbf, klb, klbs",
    8.8964432: "short ton, short tons, ston",
    9.9640164: "long ton, long tons, lton",
}
FORCE = {name: factor for factor, names in _FORCE_SPELLINGS.items() for name in names.split(", ")}
TONS = dict.fromkeys(("ton", "tons", "tonf", "ton-f"), FORCE["t"])  # which could also be short or long
WEIGHED = {"kg": FORCE["kgf"], "lb": FORCE["lbf"], "lbs": FORCE["lbf"], **TONS}  # a force, if a load cell gives it
LENGTH = {"mm": 1.0, "cm": 10.0, "m": 1e3, "km": 1e6, "in": 25.4, "inch": 25.4, "ft": 304.8}
METRES = {name: size / 1000 for name, size in LENGTH.items()}
METRES |= dict.fromkeys(("metre", "metres", "meter", "meters"), 1.0) | {"feet": 0.3048}
TIME = {"ms": 1e-3, "s": 1.0, "sec": 1.0, "seconds": 1.0, "min": 60.0, "h": 3600.0, "hr": 3600.0, "hours": 3600.0}
# A record's time has more spellings, some too short to be taken from the end of any other name.
RECORD_TIME = TIME | {
    "ns": 1e-9,
    "us": 1e-6,
    "µs": 1e-6,
    "msec": 1e-3,
    "millis": 1e-3,
    "milliseconds": 1e-3,
    "secs": 1.0,
}
RECORD_TIME |= {"mins": 60.0, "minutes": 60.0, "hrs": 3600.0, "hour": 3600.0, "d": 86400.0, "days": 86400.0}
AGE = dict.fromkeys(("y", "yr", "yrs", "year", "years"), 1.0) | {"months": 1 / 12, "days": 1 / 365.25}
SPEED = {"m/s": 1.0, "cm/s": 0.01, "km/h": 1 / 3.6, "knots": 0.514444, "kt": 0.514444}
KINDS = (FORCE, LENGTH, TIME, AGE, SPEED)

_OTHER = {"-", "deg", "°", "rad", "mpa", "kg", "%"}
_COMPASS = {f"{line}_{side}" for line in ("line", "leg", "anchor", "fairlead") for side in "nsm"}
_BRACKETED = re.compile(r"(.*?)\s*[\[(]\s*([^\[\]()]*?)\s*[\])]", re.DOTALL)
_BRACKET = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_NO_FORCES = "pa kpa gpa bar psi ksi knm nm mnm nup v mv volt volts ma w kw mw hz rpm degc degf °c °f g frac µe ue"
_ATOMS = {*_NO_FORCES.split(), "strain", "microstrain", "counts", "invalid", "mbl", *_OTHER, *WEIGHED}.union(
    *KINDS, RECORD_TIME
)


def is_known(unit: str) -> bool:
    """Of any quantity: kN, m/s^2, kN-m. A lone capital other than N, T and V is rather a line's or an end's name."""
    atoms = re.findall(r"[^\s/*·.^²³\d-]+", unit.lower())
    if re.fullmatch(r"[A-MO-SUW-Z]|[A-Z]+ ?\d+", unit):
        return False
    return bool(atoms) and (unit.lower() in _ATOMS or set(atoms) <= _ATOMS)


def name_and_unit(title: str) -> tuple[str, str]:
    """'Tension [MN]' gives ('Tension', 'MN'), and so does a known unit in brackets further in."""
    if len(title) >= 300:
        return title, ""
    brackets = [(found, part.strip()) for found in _BRACKET.finditer(title) for part in re.split("[,;]", found[1])]
    if known := [pair for pair in brackets if is_known(pair[1])]:
        inside, unit = max(reversed(known), key=lambda pair: pair[1].lower() in FORCE)
        rest = ", ".join(part for found, part in brackets if found is inside and part != unit)
        return " ".join(f"{title[: inside.start()]} {f'({rest})' * bool(rest)} {title[inside.end() :]}".split()), unit
    found = _BRACKETED.fullmatch(title)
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

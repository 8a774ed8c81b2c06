"""The words of inspection reports: column names, methods, events, and the ways to say that nothing was found."""

import re

from mooring_core.readers.units import key_of

DATE = ("date", "inspection_date", "survey_date", "date_of_inspection", "date_inspected", "inspected", "dato")
YEAR = ("year", "years", "age", "service_year", "years_in_service", "survey_year", "inspection_year", "time")
PLACE = ("place", "segment", "segment_id", "segment_name", "zone", "section", "location", "component", "position")
LINE = ("line", "line_id", "line_no", "line_name", "mooring_line", "leg")
KIND = ("kind", "method", "finding_type", "inspection_type", "measurement", "quantity", "parameter", "type", "finding")
VALUE = ("value", "result", "reading", "measured", "measured_value", "measurement", "finding", "depth")
UNIT = ("unit", "units")
EVENT = ("event", "action", "activity", "status", "type")
CAUSE = ("cause", "failure_cause", "cause_of_failure", "failure_mode", "reason")
REMARK = re.compile(r"(inspector_s_|inspectors?_)?(remarks?|comments?|notes?|observations?|description|merknad\w*)")

_FILLERS = "measured|meas|actual|bar|chain|link|reading|result|finding|found|seen|observed|of|in|no|[a-c]|\\d+"
_DEEPEST = "depth|deep|deepest|max|maximum|size"
# A column holds a kind of finding if its name has one of the first words, and none but those and the second.
_FINDINGS = {
    "diameter_mm": (
        r"diameters?\d*|diam?\d*|d\d*|ø\d*",
        "min|minimum|least|mean|average|avg|out|plane|remaining|residual",
    ),
    "level": ("level", "corrosion|pit|pitting"),
    "pit_mm": ("pits?\\d*|pitting", f"corrosion|{_DEEPEST}"),
    "crack_mm": ("cracks?\\d*|cracking|mpi|ndt|acfm|indications?", f"inspection|fatigue|{_DEEPEST}"),
}
_METHODS = {
    "diameter_mm": r"diam|^dia$|^d$|cal+iper|gauging",
    "level": r"level",
    "pit_mm": r"(^|_)pit",
    "crack_mm": r"crack|mpi|ndt|acfm|eddy|magnetic",
}
_THINGS = (
    r"(relevant |significant |recordable |reportable |visible |linear |surface )*(crack(s|ing)?|pit(s|ting)?|"
    r"indications?|defects?|findings?|anomal(y|ies)|flaws?)"
)
_SEEN = r"(was |were )?(found|detected|observed|seen|noted|reported|recorded)"
_NONE_FOUND = re.compile(
    rf"(none|nil|nothing|no|(no|nil) {_THINGS})( {_SEEN})?|not {_SEEN}|crack free|clear|clean|ok|pass(ed)?|negative|"
    r"n ?d|n ?f|ndd|nri|nsi|nad|ncf|ncd|nvd|ingen( funn)?"
)
_NOT_LOOKED = re.compile(
    r"|n ?a|n ?m|n ?i|not (inspected|measured|done|tested|accessible|applicable|available)|no (access|data|reading)"
)
_EVENTS = {
    "replaced": r"(chain |line |segment )?(replace[dm]\w*|replace|renew\w*|changed?( out)?|changeout|new( chain)?)",
    "failed": r"(chain |line |segment |fatigue |overload )?(fail(ed|ure)?|broke|broken|break(age)?|parted|ruptured?)",
    "installed": r"install\w*|start( of service)?|hook ?up",
    "": (
        r"|(visual )?(insp\w*|survey\w*)|read\w*|meas\w*|finding|none|no action|monitor\w*|in service|intact|ok|gvi|"
        r"cvi"
    ),
}
_CAUSES = {
    "fatigue": r"(corrosion |opb |bending )?fatigue( crack\w*| failure)?",
    "overload": r"over ?load\w*|storm|extreme load|tension",
    "other": (
        r"other( causes?)?|(bad )?weld\w*( \w+)?|installation( damage)?|connector|shackle|twist\w*|(manufactur|"
        r"mechanical|trawl)\w*( \w+)?"
    ),
}


def _words(text: str) -> str:
    return key_of(text).replace("_", " ")


def finding_under(name: str) -> str:
    """The kind of finding that a column holds; empty for any other, such as a nominal diameter or a crack's length."""
    words = _words(name).split()
    for kind, (leading, others) in _FINDINGS.items():
        known = all(re.fullmatch(f"{leading}|{others}|{_FILLERS}", word) for word in words)
        if known and any(re.fullmatch(leading, word) for word in words):
            return kind
    return ""


def finding_by(method: str) -> str:
    """The same from a cell that names what was measured."""
    key = key_of(method)
    if re.search("length|width|loss|nominal|count|number", key):
        return ""
    return next((kind for kind, pattern in _METHODS.items() if re.search(pattern, key)), "")


def says_none_found(cell: str) -> bool:
    return not says_not_looked(cell) and bool(_NONE_FOUND.fullmatch(_words(cell)))


def says_not_looked(cell: str) -> bool:
    """A dash is among these, since taking it for a clean result would flatter the chain."""
    return not set(cell) & set("?<>+✓✔✗") and bool(_NOT_LOOKED.fullmatch(_words(cell)))


def event_in(cell: str) -> str | None:
    """Empty for a mere inspection, and None for an unknown word."""
    return next((event for event, pattern in _EVENTS.items() if re.fullmatch(pattern, _words(cell))), None)


def cause_in(cell: str) -> str | None:
    return next((cause for cause, pattern in _CAUSES.items() if re.fullmatch(pattern, _words(cell))), None)

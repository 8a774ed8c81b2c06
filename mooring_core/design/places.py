"""Where each node of the design networks is drawn, as (column, row) from the top left."""

Place = tuple[float, float]

_SINGLE_LINE = {
    "production_cost": (1.5, 0),
    "consequence_class": (3.3, 0),
    "diameter": (1, 1),
    "safety_factor": (1, 1),
    "grade": (2.1, 1),
    "failure_cost": (4, 1.15),
    "system_failure_cost": (5, 1),
    "service_life": (0, 1.7),
    "corrosion_rate": (0, 2.9),
    "corroded_diameter": (1, 2.3),
    "breaking_strength": (2, 2.3),
    "resistance": (3, 2.3),
    "load": (3, 3.4),
    "failure": (4, 2.3),
    "system_failure": (5, 2.3),
}


def _three_lines() -> dict[str, Place]:
    places: dict[str, Place] = {
        "production_cost": (0, 0),
        "diameter": (1, 0.6),
        "grade": (2.2, 0),
        "consequence_class": (6.6, 0),
        "lines_lost_1": (3.9, 4),
        "lines_lost_2": (5.7, 4),
        "lines_lost_3": (7.3, 8),
        "system_failure": (6, 8),
        "system_failure_cost": (4.7, 8),
        "shutdown_cost": (8.4, 8),
    }
    for name, row in zip("ABC", (1.4, 3.6, 5.8), strict=True):
        places[f"service_life_{name}"] = (0, row)
        places[f"corrosion_rate_{name}"] = (0, row + 1)
        places[f"corroded_diameter_{name}"] = (1, row + 0.5)
        places[f"resistance_{name}"] = (2, row + 0.5)
        places[f"failure_cost_{name}"] = (8.4, row + 1)
        for step, column in enumerate((3, 4.8, 6.6), start=1):
            places[f"load_{name}{step}"] = (column, row)
            places[f"failure_{name}{step}"] = (column, row + 1.05)
    return places


def places(network: str) -> dict[str, Place]:
    return _three_lines() if network == "progressive" else dict(_SINGLE_LINE)

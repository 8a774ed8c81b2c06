"""docs/validation.md, which `make docs` writes."""

from mooring_core.validation.checks import validate

_HEAD = """# Validation

`/validation` and `mooring validate` work out each figure below on the spot; `make docs` wrote this page the same way.
The command exits 1 if a result leaves its reference value. It also runs the cases in `data/reference-values.json`.

The reference values come from a separate implementation of our reading of the papers. They show that the models are
computed correctly, not that they describe a real mooring. We never tune to a published figure that does not follow from
its paper's inputs. The line solver is set beside MoorDyn and a measurement. The tests add closed forms, seeded
simulations and other engines, which each model's page names.
"""


def validation_page() -> str:
    result, lines = validate(), [_HEAD]
    for paper, citation in result.papers.items():
        rows = result.rows(paper)
        lines += [f"## {paper}\n\n{citation}\n", f"| {' | '.join(rows[0])} |", "|---|---|---|---|"]
        lines += [*(f"| {' | '.join(row.values())} |" for row in rows), ""]
    return "\n".join(lines)


if __name__ == "__main__":
    print(validation_page(), end="")

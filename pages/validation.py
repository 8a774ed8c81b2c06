"""Can the results be trusted?"""

from functools import partial

import streamlit as st

from mooring_core.validation.checks import Validation, validate
from pages.components import navigation, results, view
from pages.components.study_menu import study_menu
from pages.components.text import plain

navigation.ensure()

SCOPE = "This shows that the models are computed correctly, not that they describe a real mooring."


def sidebar() -> None:
    study_menu()
    st.caption("This page works on fixed cases, not on your study.")


def paper_tab(result: Validation, paper: str) -> None:
    st.caption(plain(result.papers[paper]))
    view.table(result.rows(paper))


def main() -> None:
    result = results.shared("Working out the papers' cases", validate)
    figures = [
        ("Figures compared", str(len(result.published)), "from five papers, MoorDyn and a basin test"),
        ("Reference values", str(len(result.references)), "from a separate implementation"),
        ("Off their reference", str(len(result.failures)), "worked out by this server"),
    ]
    view.answer(result.headline, figures, result.warnings[:5], aside=SCOPE)
    view.tabs("validation", {paper: partial(paper_tab, result, paper) for paper in result.papers})


view.page(main, sidebar, slow=True)

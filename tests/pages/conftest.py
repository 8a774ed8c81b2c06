import html
import re
import sys

import plotly.io
import pytest
from streamlit.testing.v1 import AppTest

from mooring_core.locations import APP
from mooring_core.study.links import pack
from tests.pages.shown import identifiers


class Visit:
    """A visitor's session on one page, which fails the test on any exception."""

    def __init__(self, page, study=None, link=None):
        self.app = AppTest.from_file(str(APP), default_timeout=120)
        self.page, self.held = page, {}
        if study or link:
            self.app.query_params["study"] = link or pack(study)
        self.app.switch_page(f"pages/{page}.py")
        self.run()

    def run(self):
        for key, value in self.held.items():  # AppTest forgets which tab or expander is open
            self.app.session_state[key] = value
        self.app.run()
        assert not self.app.exception
        for chart in self.app.get("plotly_chart"):
            plotly.io.from_json(chart.proto.spec)  # raises on any property that Plotly does not know
        return self.app

    def set(self, kind, key, value):
        getattr(self.app, kind)(key=key).set_value(value)
        return self.run()

    def click(self, label):
        next(button for button in self.app.button if button.label == label).click()
        return self.run()

    def tab(self, title):
        self.held[f"tabs:{self.page}"] = title
        return self.run()

    def expand(self, title):
        self.held[f"expander:{title}"] = True
        return self.run()

    def open_everything(self):
        self.expand("All inputs")
        for box in self.app.sidebar.expander:
            self.held[f"expander:{box.label}"] = True
        for title in [tab.label for tab in self.app.tabs]:
            assert not self.tab(title).error, title
            if closed := {f"expander:{box.label}" for box in self.app.main.expander} - set(self.held):
                self.held |= dict.fromkeys(closed, True)
                assert not self.run().error, title
            assert not identifiers(self.app), title

    @property
    def study(self):
        return self.app.session_state["study"]

    @property
    def headline(self):
        return re.search("<h4>(.*)</h4>", self.answer)[1]

    @property
    def answer(self):
        return html.unescape(next(part.proto.body for part in self.app.get("html") if "<h4>" in part.proto.body))

    @property
    def chart(self):
        return self.app.get("plotly_chart")[0].proto.spec


@pytest.fixture
def visit(monkeypatch):
    """AppTest leaves the page as the main module, which any process that a later test spawns would run."""
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])
    return Visit

"""A visitor who speaks Streamlit's protocol, so that ten of them cost the machine far less than ten browsers."""

import html
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from websockets.sync.client import connect
from websockets.typing import Subprotocol

from mooring_core import Study
from mooring_core.study.links import pack


def _is_last(message: Any) -> bool:
    """A page's first view runs twice, the second time with Whole-life's answer."""
    finished = message.WhichOneof("type") == "script_finished"
    return bool(finished and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN)


class Visitor:
    """After each reply it holds the headline, the study's name, the widgets by their keys, and whether a bar showed."""

    def __init__(self, socket: Any, page: str, study: Study) -> None:
        self._socket, self._page, self._link = socket, page, f"study={pack(study)}"
        self.widgets: dict[str, Any] = {}
        self.headline = self.name = ""
        self.errors, self.has_progress = 0, False

    def _note(self, delta: Any) -> None:
        element = delta.new_element
        self.errors += element.WhichOneof("type") in ("exception", "alert")
        self.has_progress |= element.WhichOneof("type") == "progress"
        for widget in (element.slider, element.button, delta.add_block.tab_container):
            self.widgets[widget.id.split("-", 2)[-1]] = widget
        if found := re.search("<h4>(.*)</h4>", element.html.body):
            self.headline = html.unescape(found[1])
        if found := re.match(r"\*\*(Visitor \d+)", element.markdown.body):
            self.name = found[1]

    def show(self, key: str = "", **value: Any) -> float:
        """Opens the page, or gives a widget a value. Gives the seconds until the whole reply has come."""
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = self._page, self._link
        if key:
            request.rerun_script.widget_states.widgets.add(id=self.widgets[key].id, **value)
        start, self.widgets, self.headline, self.name = time.perf_counter(), {}, "", ""
        self.has_progress = False
        self._socket.send(request.SerializeToString())
        while not _is_last(message := ForwardMsg.FromString(self._socket.recv(120))):
            self._note(message.delta)
        return time.perf_counter() - start


@contextmanager
def visiting(url: str, page: str, study: Study) -> Iterator[Visitor]:
    address, protocols = url.replace("http", "ws") + "/_stcore/stream", [Subprotocol("streamlit")]
    with connect(address, subprotocols=protocols, max_size=None, proxy=None) as socket:
        visitor = Visitor(socket, page, study)
        visitor.show()
        yield visitor

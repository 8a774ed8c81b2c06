"""A visitor who speaks Streamlit's protocol, so that ten of them cost the machine far less than ten browsers."""

import html
import re
import time
from typing import Any

from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

from mooring_core import Study
from mooring_core.study.links import pack


def _is_last(message: Any) -> bool:
    """A page's first view runs twice, the second time with Whole-life's answer."""
    finished = message.WhichOneof("type") == "script_finished"
    return bool(finished and message.script_finished != ForwardMsg.FINISHED_EARLY_FOR_RERUN)


class Visitor:
    def __init__(self, socket: Any, page: str, study: Study, key: str) -> None:
        self._socket, self.page, self.study, self.key = socket, page, study, key
        self.slider: Any = None
        self.errors = 0

    def show(self, value: float | None = None) -> tuple[float, str, str]:
        """Move the slider, or open the page. Gives the seconds taken, the headline and the study's name as shown."""
        request = BackMsg()
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, f"study={pack(self.study)}"
        if value is not None:
            request.rerun_script.widget_states.widgets.add(id=self.slider.id).double_array_value.data.append(value)
        start, headline, name = time.perf_counter(), "", ""
        self._socket.send(request.SerializeToString())
        while not _is_last(message := ForwardMsg.FromString(self._socket.recv(120))):
            element = message.delta.new_element
            self.errors += element.WhichOneof("type") in ("exception", "alert")
            if element.slider.id.endswith(f"slider:{self.key}"):
                self.slider = element.slider
            if found := re.search("<h4>(.*)</h4>", element.html.body):
                headline = html.unescape(found[1])
            if found := re.match(r"\*\*(Visitor \d+)", element.markdown.body):
                name = found[1]
        return time.perf_counter() - start, headline, name

"""A server's campaigns: one at a time, in order of arrival, each in a process that gives way to the pages."""

import logging
import threading
import time
from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from mooring_core.pool.worker import Worker
from mooring_core.simulation.batches import Means
from mooring_core.simulation.messages import roughly
from mooring_core.simulation.work import Work
from mooring_core.simulation.workers import Stopped
from mooring_core.study import StudyError

MAX_SECONDS, MAX_WAITING = 20 * 60, 10
_TRUSTED_SHARE = 0.1  # from here on the time taken tells more than the estimate


@dataclass(eq=False)
class Ticket:
    plan: Work
    wanted: Callable[[], bool]  # false once its visitor has left
    share: float = 0
    started: float | None = None
    result: Any = None
    problem: str = ""
    stopped: bool = False
    over: threading.Event = field(default_factory=threading.Event)

    @property
    def seconds_left(self) -> float:
        if self.started is None or self.share < _TRUSTED_SHARE:
            return self.plan.seconds() * (1 - self.share)
        return (time.monotonic() - self.started) * (1 - self.share) / self.share

    def report(self, share: float) -> None:
        self.share = share
        if self.stopped or not self.wanted():
            raise Stopped


class CampaignQueue:
    def __init__(self) -> None:
        self._tickets: list[Ticket] = []  # the first is running
        self._changed = threading.Condition()

    def submit(self, plan: Work, wanted: Callable[[], bool] = lambda: True) -> Ticket:
        if plan.seconds() > MAX_SECONDS:
            raise StudyError(
                f"This would hold the server for about {roughly(plan.seconds())}, and the limit is "
                f"{roughly(MAX_SECONDS)}. Take fewer runs, or download the study and use: mooring simulate --campaign"
            )
        with self._changed:
            if len(self._tickets) > MAX_WAITING:
                raise StudyError(f"{MAX_WAITING} campaigns are already waiting. Try again later.")
            self._tickets.append(ticket := Ticket(plan, wanted))
        threading.Thread(target=self._serve, args=(ticket,), daemon=True).start()
        return ticket

    def ahead_of(self, ticket: Ticket) -> list[Ticket]:
        with self._changed:
            return self._tickets[: self._tickets.index(ticket)] if ticket in self._tickets else []

    def stop(self, ticket: Ticket) -> None:
        with self._changed:
            ticket.stopped = True
            self._changed.notify_all()

    def _serve(self, ticket: Ticket) -> None:
        try:
            with self._changed:
                self._changed.wait_for(lambda: ticket.stopped or self._tickets[0] is ticket)
            ticket.report(0)
            ticket.started = time.monotonic()
            with closing(Worker()) as worker:
                ticket.result = worker.run(partial(ticket.plan.run, Means(polite=True)), ticket.report)
        except Stopped:
            ticket.stopped = True
        except StudyError as error:
            ticket.problem = str(error)
        except Exception:  # or its visitor would wait for ever
            logging.getLogger(__name__).exception("A campaign failed")
            ticket.problem = "The campaign failed for a reason of ours. The server's log has the details."
        with self._changed:
            self._tickets.remove(ticket)
            self._changed.notify_all()
        ticket.over.set()

"""Follow a counter or a clock from record to record, in each channel apart."""

from __future__ import annotations

import numpy as np

from pdscheck.model import Location
from pdscheck.profiles.frames import codes
from pdscheck.profiles.frames.faults import Faults
from pdscheck.profiles.frames.records import Records
from pdscheck.profiles.frames.spec import RISE_BY_ONE, Counter


class Follower:
    def __init__(self, counter: Counter, faults: Faults) -> None:
        self.counter = counter
        self.faults = faults
        self.latest = np.zeros((3, 0), np.uint64)
        """The channel, value and count of lost records of each channel's latest record."""

    def feed(self, records: Records) -> None:
        counter, held = self.counter, self.latest.shape[1]
        fresh = np.zeros((3, len(records)), np.uint64)
        if counter.within:
            fresh[0] = counter.within.from_records(records.data)
        fresh[1], fresh[2] = counter.at.from_records(records.data), records.lost
        known = np.concatenate([self.latest, fresh], axis=1)
        order = np.argsort(known[0], kind="stable")
        channels, values, lost = known = known[:, order]
        same = channels[1:] == channels[:-1]
        self.latest = known[:, np.append(~same, True)]
        if same.any():
            self.faults.tested(codes.COUNTER.code, counter.id)
        if counter.must == RISE_BY_ONE:
            # A record that was reported as damaged leaves a gap, which is no second fault.
            wrong = ((values[1:] - values[:-1] - 1) & counter.greatest) > lost[1:] - lost[:-1]
        else:
            wrong = (
                values[1:] <= values[:-1] if counter.must == "rise" else values[1:] < values[:-1]
            )
        ranks = np.zeros(len(records), np.int64)
        faulty = np.flatnonzero(wrong & same) + 1
        ranks[order[faulty] - held] = faulty

        def explain(row: int) -> tuple[str, Location]:
            rank = ranks[row]
            where = f" where {counter.within.text} is {channels[rank]}" if counter.within else ""
            message = (
                f"{counter.name} goes from {values[rank - 1]} to {values[rank]}{where}; "
                f"it should {counter.must}"
            )
            return message, records.place(row, counter.at.start)._replace(field=counter.name)

        if len(faulty):
            tally = self.faults.tally(codes.COUNTER.code, counter.id, counter.name, of=counter)
            tally.add(ranks > 0, explain)

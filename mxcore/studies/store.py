"""A results file that a sweep can resume from, however it ended.

Outcomes are appended to a journal as they come. The results file is only ever replaced whole.
"""

import json
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from mxcore.errors import InputError, quoted
from mxcore.studies.cases import Case
from mxcore.studies.outcomes import Outcome, failed
from mxcore.studies.results import (
    file_type,
    outcomes_of,
    read_results,
    results_bytes,
    results_frame,
)
from mxcore.writing import check_writable, real_path, write_file, writing

_JOURNAL_VERSION = 1
# The results file is rewritten along the way, for a look at it, in at most this share of the time.
_REWRITING_SHARE = 0.02
_LEAST_SECONDS_BETWEEN_REWRITES = 2


class ResultsStore:
    """Get one from `open_store`."""

    def __init__(self, path: Path, cases: Sequence[Case]) -> None:
        self._path, self._cases = path, cases
        self._journal = _beside(path, "journal")
        self._keys = {case.key for case in cases}
        self._next_rewrite = 0.0
        self.known = outcomes_of(read_results(path)) if path.exists() and path.stat().st_size else {}
        self.known |= self._read_journal()
        # Rows of an earlier study leave the file but stay in the journal, in case they are wanted again.
        self.set_aside = {
            key: outcome
            for key, outcome in self.known.items()
            if key not in self._keys and not failed(outcome)
        }
        write_file(self._journal, _journal_lines(self.known))

    def save(self, outcomes: Mapping[str, Outcome]) -> None:
        with self._journal.open("ab") as journal:
            journal.write(_journal_lines(outcomes))
        self.known |= outcomes
        if (started := time.monotonic()) >= self._next_rewrite:
            self._rewrite()
            pause = (time.monotonic() - started) / _REWRITING_SHARE
            self._next_rewrite = started + max(pause, _LEAST_SECONDS_BETWEEN_REWRITES)

    def finish(self) -> None:
        if not self._keys.isdisjoint(self.known):
            self._rewrite()
        if self.set_aside:
            write_file(self._journal, _journal_lines(self.set_aside))
        else:
            self._journal.unlink(missing_ok=True)

    def _rewrite(self) -> None:
        write_file(self._path, results_bytes(results_frame(self._cases, self.known), file_type(self._path)))

    def _read_journal(self) -> dict[str, Outcome]:
        outcomes = {}
        for line in self._journal.read_bytes().splitlines() if self._journal.exists() else ():
            try:
                version, key, outcome = json.loads(line)
            except (ValueError, TypeError):  # cut short by a kill
                continue
            if version != _JOURNAL_VERSION:
                raise InputError(f"{quoted(self._journal.name)} comes from a newer mxcore. Update mxcore.")
            outcomes[key] = outcome
        return outcomes


@contextmanager
def open_store(path: Path, cases: Sequence[Case]) -> Iterator[ResultsStore]:
    """Hold `path` for one sweep, and write it on the way out."""
    file_type(path)
    path = path.expanduser()
    check_writable(path)
    lock_path = _beside(real_path(path), "lock")
    with writing(path):
        try:
            lock = FileLock(lock_path).acquire(timeout=0)
        except Timeout:
            raise InputError(f"Another sweep is writing {quoted(path)}.") from None
        with lock:
            try:
                store = ResultsStore(path, cases)
                try:
                    yield store
                finally:
                    store.finish()
            finally:
                with suppress(OSError):
                    lock_path.unlink()


def _beside(path: Path, ending: str) -> Path:
    return path.with_name(f"{path.name}.{ending}")


def _journal_lines(outcomes: Mapping[str, Outcome]) -> bytes:
    return "".join(json.dumps([_JOURNAL_VERSION, *entry]) + "\n" for entry in outcomes.items()).encode()

import json

import pytest

from mxcore.ui.runtime.strokes import COUPLER_FIELDS, QUBIT_FIELDS
from mxcore.ui.scenario import Drawing


def test_undo_and_redo_walk_the_snapshots(js):
    js("var history = new UndoHistory('a'); history.record('b'); history.record('c')")
    steps = "undo", "undo", "undo", "redo", "redo", "redo"
    walked = [js(f"[history.{step}(), history.current]") for step in steps]
    assert walked == [[True, "b"], [True, "a"], [False, "a"], [True, "b"], [True, "c"], [False, "c"]]


def test_only_a_change_is_a_step_and_drops_what_could_be_redone(js):
    js("var history = new UndoHistory('a'); history.record('b'); history.undo()")
    assert js("[history.record('a'), history.future]") == [False, ["b"]]
    assert js("[history.record('c'), history.redo(), history.past]") == [True, False, ["a"]]


def test_the_oldest_steps_are_forgotten(js):
    js("var history = new UndoHistory(0); for (let n = 1; n <= 500; n++) history.record(n)")
    assert js("while (history.undo()); history.current") == 300


@pytest.fixture
def offer(js):
    js("window = {}; var sent = null, tell = (name, value) => (sent = value)")

    def give(sheet, fields, edition=0, taken=0, **drawing):
        data = {"token": "t", "sheet": sheet, "fields": fields, "edition": edition, "taken": taken}
        text = json.dumps(data | {"drawing": Drawing(**drawing).model_dump(mode="json")})
        js(f"var painted = PaintedDocument.open({text}); painted.receive({text}, tell)")

    return give


def test_undo_on_couplers_takes_back_no_stroke_on_qubits(js, offer):
    offer("couplers", COUPLER_FIELDS, lines=(0, 0), coupler_lines=(-1,))
    js("painted.drawing.coupler_lines[0] = 3; painted.commit(); painted.close()")
    offer("couplers", COUPLER_FIELDS, taken=1, lines=(0, 7), coupler_lines=(3,))
    js("painted.undo(); painted.undo()")
    assert js("[painted.drawing.lines, sent.drawing]") == [[0, 7], {"coupler_lines": [-1]}]


def test_an_edit_made_in_python_is_one_undo_step(js, offer):
    offer("qubits", QUBIT_FIELDS, lines=(0, 0))
    offer("qubits", QUBIT_FIELDS, edition=1, lines=(4, 5))
    assert js("painted.drawing.lines") == [4, 5]
    assert js("painted.undo(); [sent.drawing.lines, sent.edition]") == [[0, 0], 1]


def test_another_drawing_with_no_new_edition_replaces_nothing(js, offer):
    offer("qubits", QUBIT_FIELDS, lines=(0, 0))
    offer("qubits", QUBIT_FIELDS, lines=(4, 5))
    assert js("painted.drawing.lines") == [0, 0]

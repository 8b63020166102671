from mxcore.ui.runtime.history import History
from mxcore.ui.scenario import Scenario

A, B, C = (Scenario(k=k) for k in (1, 2, 3))


def edit(history, scenario):
    history.edited = True
    history.record(scenario)


def test_steps_go_back_and_forward_and_a_new_edit_drops_those_ahead():
    history = History(A)
    edit(history, B)
    edit(history, C)
    assert [history.step(now, back=True) for now in (C, B, A)] == [B, A, A]
    assert history.step(A, back=False) == B
    edit(history, A)
    assert (history.past, history.future) == ([A, B], [])


def test_what_a_page_changes_by_itself_is_no_step_and_keeps_those_ahead():
    history = History(A)
    edit(history, B)
    history.step(B, back=True)
    history.record(C)
    assert (history.past, history.future) == ([], [B])


def test_old_uploads_do_not_pile_up(monkeypatch):
    monkeypatch.setenv("MXCORE_MAX_BYTES", "100")
    history = History(A)
    for number in range(20):
        edit(history, A.but(files={str(number): bytes(100)}))
    assert [list(each.files) for each in history.past] == [["15"], ["16"], ["17"], ["18"]]

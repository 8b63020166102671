import random
from types import SimpleNamespace

import pytest

from mxcore.errors import InputError
from mxcore.ui.links import link_of, read_link
from mxcore.ui.pages.paint.schedule import TimelineSettings
from mxcore.ui.runtime import session
from mxcore.ui.runtime.visit import Visit
from mxcore.ui.scenario import Chip, Drawing, opening_example
from tests.ui.painter.interleaving import FakeStreamlit, Overtaken

SCENARIO_CHANGES = [
    lambda: session.update(k=2),
    lambda: session.redraw(drawing=Drawing()),
    lambda: session.open_scenario(opening_example().but(k=2)),
    lambda: session.save(TimelineSettings(by_line=True)),
]


@pytest.fixture
def st(monkeypatch):
    monkeypatch.setattr(session, "st", fake := FakeStreamlit())
    return fake


def overtake(monkeypatch):
    def end(*_):
        raise Overtaken

    ending = SimpleNamespace(get=end, to_dict=end)
    monkeypatch.setattr(session, "st", SimpleNamespace(session_state=ending, query_params=ending))


def test_only_an_explicit_edit_makes_a_new_edition():
    visit = Visit(opening_example())
    visit.update(k=3)
    assert (visit.edition, visit.epoch) == (0, 0)
    visit.redraw(drawing=Drawing())
    assert (visit.edition, visit.epoch) == (1, 0)
    visit.open(opening_example())
    assert (visit.edition, visit.epoch) == (2, 1)


def test_a_chip_that_is_left_keeps_its_drawing():
    visit = Visit(before := opening_example())
    visit.redraw(chip=Chip(name="eagle"), drawing=Drawing())
    assert visit.drawings == {before.chip: before.drawing}


def test_a_link_with_no_room_for_the_names_of_lines_says_so_once():
    rng = random.Random(0)
    names = tuple((line, rng.randbytes(12).hex()) for line in range(1225))
    drawing = Drawing(lines=tuple(range(1225)), line_names=names)
    visit = Visit(opening_example().but(chip=Chip(name="grid:35x35"), drawing=drawing))
    assert len(visit.link.code) <= 16_000
    visit.update(k=2)
    assert read_link(visit.link.code).drawing.lines == drawing.lines
    assert ["names of your lines" in toast for toast in visit.toasts] == [True]


@pytest.mark.parametrize(
    "change",
    [
        *SCENARIO_CHANGES,
        lambda: session.keep_file(b"0,1"),
        lambda: session.notify("Late"),
    ],
)
def test_an_overtaken_run_changes_nothing(st, monkeypatch, change):
    with session.turn() as visit:
        overtake(monkeypatch)
        with pytest.raises(Overtaken):
            change()
    assert (visit.scenario, visit.edition, visit.notice) == (opening_example(), 0, "")


@pytest.mark.parametrize("change", SCENARIO_CHANGES)
def test_the_url_follows_a_change_before_the_page_can_show_its_result(st, change):
    with session.turn() as visit:
        change()
        assert read_link(st.query_params.to_dict()["s"]) == visit.scenario != opening_example()


def test_changes_in_one_block_are_made_together(st, monkeypatch):
    with session.turn() as visit, pytest.raises(Overtaken), session.change():
        session.update(k=2)
        overtake(monkeypatch)
        session.update(scheduler="fast")
    assert (visit.scenario.k, visit.scenario.scheduler) == (2, "fast")


def test_a_click_outlasts_an_overtaken_run_and_its_refusal_is_a_notice(st, monkeypatch):
    def refuse():
        raise InputError("No room.")

    with session.turn() as visit:
        session.on_click(refuse)()
        overtake(monkeypatch)
        with pytest.raises(Overtaken):
            session.perform_clicks()
    monkeypatch.setattr(session, "st", st)
    with session.turn():
        session.perform_clicks()
    assert (visit.notice, len(visit.clicks)) == ("No room.", 0)


def test_a_drawing_is_not_replaced_in_passing(st):
    with session.turn(), pytest.raises(ValueError, match="redraw"):
        session.update(drawing=Drawing())


def test_the_url_is_read_only_as_a_visit_begins(st):
    for k in (2, 3):
        st.query_params.update(s=link_of(opening_example().but(k=k)).code)
        with session.turn() as visit:
            assert visit.scenario.k == 2


@pytest.mark.parametrize(("stored", "told"), [({"by_lin": True}, "by_line?"), ({"by_line": 7}, "damaged")])
def test_a_pages_bad_settings_give_its_defaults_and_a_notice(st, stored, told):
    with session.turn() as visit:
        session.update(pages={"paint": stored})
        assert session.settings(TimelineSettings) == TimelineSettings()
    assert told in visit.notice

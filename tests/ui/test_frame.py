from streamlit.testing.v1 import AppTest


def page_whose_fragment_fails():
    import threading

    import streamlit as st

    from mxcore.errors import InputError
    from mxcore.ui.runtime import session
    from mxcore.ui.runtime.visit import Visit
    from mxcore.ui.scenario import opening_example
    from mxcore.ui.widgets import frame

    @frame.fragment
    def failing():
        raise InputError("No such thing")

    # With the real lock, a run that took its turn twice would hang rather than fail.
    st.session_state["visit"] = Visit(opening_example(), turn=threading.RLock())
    with session.turn():
        failing()
        st.text("The rest")


def test_a_fragment_that_fails_gives_one_message_and_the_page_goes_on():
    page = AppTest.from_function(page_whose_fragment_fails, default_timeout=60).run()
    assert [error.value for error in page.error] == ["No such thing"]
    assert [text.value for text in page.text] == ["The rest"]

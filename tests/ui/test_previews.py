import asyncio
import json
from concurrent.futures import ThreadPoolExecutor
from functools import wraps

from mxcore.ui.runtime import crowd, previews


def in_a_loop(test):
    @wraps(test)
    def run(**fixtures):
        with ThreadPoolExecutor(1) as thread:  # Playwright may hold this thread's event loop
            thread.submit(asyncio.run, test(**fixtures)).result()

    return run


async def quiet():
    for _ in range(20):
        await asyncio.sleep(0)


class Socket:
    """A browser's end. Behind the middleware stands a Streamlit that echoes."""

    def __init__(self, path, headers=()):
        self.said, self.heard = asyncio.Queue(), []
        self.said.put_nowait({"type": "websocket.connect"})
        scope = {"type": "websocket", "path": path, "headers": list(headers)}
        self.served = asyncio.create_task(
            previews.PreviewChannels(self.echo)(scope, self.said.get, self.hear)
        )

    async def echo(self, scope, receive, send):
        (secret,) = (value for name, value in scope["headers"] if name == previews.HEADER.encode())
        self.channel = previews.channels[secret.decode()]
        await receive()
        while (message := await receive()).get("text"):
            await send(message)

    async def hear(self, message):
        self.heard.append(message.get("text", message["type"]))

    async def show_top(self):
        """Streamlit sends the top of a page, and then its rest."""
        await self.channel.send_page({"type": "top", "bytes": self.channel.first_sight_address.encode()})
        await self.say("rest")

    async def say(self, *texts):
        for text in texts:
            self.said.put_nowait({"type": "websocket.send", "text": text})
        await quiet()


async def visitor(**options):
    page = Socket("/prefix/_stcore/stream", **options)
    await quiet()
    side = Socket(f"/prefix/{page.channel.address}")
    await quiet()
    return page, side


@in_a_loop
async def test_the_page_waits_in_order_until_its_own_preview_is_shown(monkeypatch):
    monkeypatch.setattr(previews, "MOST_HOLD_SECONDS", 600)
    (page, side), (other_page, other_side) = await visitor(), await visitor()
    await page.say("a")
    await side.say("hold")
    await page.say("b", "c")
    await other_page.say("x")
    await other_side.say("shown")
    page.channel.send(texts="new")
    await quiet()
    assert (page.heard, other_page.heard) == (["a"], ["x"])
    assert json.loads(side.heard[-1]) == {"number": 0, "texts": "new"}
    assert other_side.heard == ["websocket.accept"]
    await side.say("shown")
    await page.say("d")
    assert page.heard == ["a", "b", "c", "d"]


@in_a_loop
async def test_a_hold_ends_by_itself(monkeypatch):
    monkeypatch.setattr(previews, "MOST_HOLD_SECONDS", 0.01)
    page, side = await visitor()
    await side.say("hold")
    await page.say("a")
    await asyncio.sleep(0.02)
    await quiet()
    assert page.heard == ["a"]


BROWSER = [(b"user-agent", b"Mozilla/5.0")]


async def post(address):
    answer = []

    async def hear(message):
        answer.append(message)

    await previews.PreviewChannels(None)(
        {"type": "http", "method": "POST", "path": f"/p/{address}"}, None, hear
    )
    await quiet()
    return answer[0]["status"]


@in_a_loop
async def test_the_rest_of_a_first_page_waits_once_until_its_top_is_shown(monkeypatch):
    monkeypatch.setattr(previews, "MOST_FIRST_HOLD_SECONDS", 600)
    (page, _), (other, _) = await visitor(headers=BROWSER), await visitor(headers=BROWSER)
    await page.show_top()
    assert await post(other.channel.first_sight_address) == await post("first-sight/made-up") == 204
    assert page.heard == ["top"]
    await post(page.channel.first_sight_address)
    await page.show_top()
    assert page.heard == ["top", "rest", "top", "rest"]


@in_a_loop
async def test_a_top_that_comes_during_a_stroke_holds_no_later_run(monkeypatch):
    monkeypatch.setattr(previews, "MOST_HOLD_SECONDS", 600)
    monkeypatch.setattr(previews, "MOST_FIRST_HOLD_SECONDS", 600)
    page, side = await visitor(headers=BROWSER)
    await side.say("hold")
    await page.show_top()
    await side.say("shown")
    await page.show_top()
    assert page.heard == ["top", "rest", "top", "rest"]


@in_a_loop
async def test_a_first_page_waits_for_no_script_and_not_for_ever(monkeypatch):
    monkeypatch.setattr(previews, "MOST_FIRST_HOLD_SECONDS", 600)
    script, _ = await visitor()
    await script.show_top()
    monkeypatch.setattr(previews, "MOST_FIRST_HOLD_SECONDS", 0.01)
    silent, _ = await visitor(headers=BROWSER)
    await silent.show_top()
    await asyncio.sleep(0.02)
    await quiet()
    assert script.heard == silent.heard == ["top", "rest"]


@in_a_loop
async def test_a_crowded_server_holds_nothing_back(monkeypatch):
    page, side = await visitor()
    assert page.channel.wanted
    monkeypatch.setattr(crowd.Crowd, "crowded", True)
    await side.say("hold")
    await page.say("a")
    assert (page.channel.wanted, page.heard) == (False, ["a"])


@in_a_loop
async def test_previews_do_not_pile_up():
    page, side = await visitor()
    for _ in range(100):
        page.channel.send()
    await quiet()
    assert len(side.heard) == 1 + previews.MOST_UNSENT


@in_a_loop
async def test_a_channel_cannot_be_chosen_and_ends_with_its_page():
    page, side = await visitor()
    other, _ = await visitor(headers=[(previews.HEADER.encode(), page.channel.secret.encode())])
    assert other.channel is not page.channel
    await side.say(None)
    assert not page.channel.wanted
    await page.say(None)
    late = Socket(f"/{page.channel.address}")
    await late.served
    assert late.heard == ["websocket.accept", "websocket.close"]

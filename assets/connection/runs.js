// Starts a run of the page when the server asks for one. With no socket, it says so and asks for news itself.

const LOOK_EVERY_MS = 50;
const POLL_MS = 1500;
const AFTER_CLICK_MS = { least: 500, most: 3000 };
const MOST_LEAVING_MS = 15000;
const FAILURES_TO_TELL = 2;
const OFFLINE = "The live connection to the server is down. Your drawing is kept, and the numbers follow more slowly.";

class PageRuns {
  constructor(parent) {
    this.root = parent;
    this.socket = window.mxcoreSocket ??= new VisitSocket();
    this.banner = make("div", { class: "mxcore-PageRuns" }, make("div", { class: "offline", role: "status" }, OFFLINE));
    this.onClick = ({ target, ctrlKey, metaKey }) => {
      const pressed = !target.closest?.("[class^=mxcore-]") && target.closest?.("a, button");
      if (pressed) this.mayLeave(pressed.matches("[data-testid*=NavLink]") && !ctrlKey && !metaKey && pressed.pathname);
    };
    this.onBackOrForward = () => this.mayLeave(location.pathname);
    this.entries = new TypedEntries();
    this.errors = new Set();
    document.addEventListener("click", this.onClick, true);
    addEventListener("popstate", this.onBackOrForward);
    this.unlisten = [
      listen("message", ({ run }) => run && this.want(run)),
      listen("store", (number) => this.setStateValue("store", number)),
      listen("socket", () => this.showSocket()),
      listen("brush", (down) => (this.brushIsDown = down)),
    ];
    this.timer = setInterval(() => this.runIfDue(), LOOK_EVERY_MS);
  }

  destroy() {
    clearInterval(this.timer);
    clearTimeout(this.polling);
    document.removeEventListener("click", this.onClick, true);
    removeEventListener("popstate", this.onBackOrForward);
    this.unlisten.forEach((stop) => stop());
    this.entries.destroy();
    this.banner.remove();
  }

  async update({ data, setTriggerValue, setStateValue }) {
    const isNew = data.runs !== this.data?.runs;
    if (data.page !== this.data?.page) Object.assign(this, { path: location.pathname, leaving: null });
    Object.assign(this, { data, setTriggerValue, setStateValue });
    if (isNew) afterNextPaint().then(() => this.showNewError());
    if (isNew) this.entries.ran(data.stored);
    if (this.socket.address !== data.address) this.wanted = null;
    this.root.dataset.working = data.waiting || data.partial;
    this.root.dataset.stored = data.stored;
    this.socket.use(data.address);
    clearTimeout(this.polling);
    this.showSocket();
    if (!data.partial) return;
    await untilLaidOut();
    this.want(data.runs);
  }

  // A message may be far from the box that caused it.
  showNewError() {
    const errors = [...document.querySelectorAll("[data-testid=stAlertContentError], .alert[role=alert]:not([hidden])")];
    const fresh = errors.find((error) => !this.errors.has(error.textContent) && !error.closest(".st-key-verdict"));
    this.errors = new Set(errors.map((error) => error.textContent));
    if (!this.brushIsDown) fresh?.scrollIntoView({ block: "nearest" });
  }

  showSocket() {
    const { open, failures, hasOpened } = this.socket;
    if (failures >= FAILURES_TO_TELL) document.body.append(this.banner);
    else this.banner.remove();
    clearTimeout(this.polling);
    // A socket that has worked and now cannot connect may belong to a visit that is over. A run begins the next.
    const lost = hasOpened && failures >= FAILURES_TO_TELL;
    if (lost) this.want(this.data.runs);
    else if (!open && this.data.busy) this.polling = setTimeout(() => this.want(this.data.runs), POLL_MS);
  }

  // `path` is where to, if that is known.
  mayLeave(path) {
    this.click = { at: performance.now(), runs: this.data.runs };
    if (path) this.leaving = path === this.path ? null : this.click;
  }

  // `runs` is how many the page had had when another was called for.
  want(runs) {
    if (this.wanted?.runs !== runs) this.wanted = { runs, at: performance.now() };
    this.runIfDue();
  }

  // A request for a run names the page on show. So it waits while a click or a run may be going to another.
  runIfDue() {
    const { wanted, click, leaving, data } = this;
    if (!wanted || this.brushIsDown) return;
    const since = ({ at }) => performance.now() - at;
    if (data.runs < wanted.runs && since(wanted) < AFTER_CLICK_MS.most) return;
    if (leaving && since(leaving) < MOST_LEAVING_MS) return;
    if (click && since(click) < AFTER_CLICK_MS[click.runs === data.runs ? "most" : "least"]) return;
    this.wanted = null;
    if (data.runs <= wanted.runs) this.setTriggerValue("run", true);
  }
}

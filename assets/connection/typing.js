// Leaving a box sends what was typed, and the click that leaves it follows at once. A file would then be made
// without that figure, and another page would end the run that stores it. So such a click waits for a run.

const SURELY_STORED_MS = 1000;
const MOST_HOLD_MS = 10000;
const HELD = "a[href], [data-testid=stButton] button, .files button";

class TypedEntries {
  constructor() {
    this.listeners = new AbortController();
    const on = (name, hear) => document.addEventListener(name, hear, { capture: true, signal: this.listeners.signal });
    on("input", ({ target }) => target.closest?.("[class^=mxcore-]") || this.note(true));
    on("focusout", () => this.typing && this.note(false));
    on("keydown", ({ key, target }) => this.typing && key === "Enter" && target.matches?.("input") && this.note(false));
    on("click", (event) => this.onClick(event));
  }

  destroy() {
    this.listeners.abort();
    clearTimeout(this.patience);
  }

  note(typing) {
    Object.assign(this, { typing, unsure: true, ranAt: null });
  }

  ran(stored) {
    this.ranAt ??= performance.now();
    if (stored === this.number) this.onStored?.();
  }

  // Until a run has ended that has all that was typed so far.
  storeAll() {
    this.storing ??= new Promise((resolve) => {
      this.onStored = resolve;
      this.patience = setTimeout(resolve, MOST_HOLD_MS);
      announce("store", (this.number = Date.now())); // the run that this starts carries the number back
    }).then(() => {
      clearTimeout(this.patience);
      Object.assign(this, { storing: null, unsure: false, typing: false });
    });
    return this.storing;
  }

  onClick(event) {
    const target = event.composedPath().find((element) => element.matches?.(HELD));
    if (!target) return;
    // The first click of two may have put another button under the pointer.
    const repeated = event.detail > 1 && target.closest("[class*=st-key-once]");
    if (!this.typing && this.ranAt && performance.now() - this.ranAt > SURELY_STORED_MS) this.unsure = false;
    const opensElsewhere = event.ctrlKey || event.metaKey || target.target === "_blank";
    if (!repeated && (!this.unsure || opensElsewhere)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
    if (repeated || this.held === target) return;
    this.held = target;
    this.storeAll().then(() => {
      this.held = null;
      target.click();
    });
  }
}

// The drawing, its undo history, and staying in step with Python.
//
// Every edit sends the whole drawing with a revision number, and Python's copy is taken only if its
// revision is higher. So a slow answer can never take back a stroke.

const MOST_UNDO_STEPS = 200;
const MOST_HISTORIES = 20;
const RESEND_AFTER_MS = 2000;

class PaintedDocument {
  constructor(id, data) {
    // Kept outside the component, which a page switch unmounts.
    const histories = (window.mxcoreHistories ??= new Map());
    if (!histories.has(id)) histories.set(id, { undo: [], redo: [], settled: JSON.stringify(data.drawing) });
    if (histories.size > MOST_HISTORIES) histories.delete(histories.keys().next().value);
    this.history = histories.get(id);
    this.chipId = data.chip.id;
    this.revision = -1;
  }

  // Returns whether the drawing changed.
  receive(data, setStateValue) {
    this.setStateValue = setStateValue;
    const [newSession, unsaved] = [this.token && data.token !== this.token, this.resending];
    this.token = data.token;
    if (newSession) {
      // The server has started again from the URL, which lacks only the strokes that it never saw.
      this.revision = unsaved ? data.revision : -1;
      if (unsaved) this.send();
    }
    if (data.revision >= this.revision) this.close();
    if (data.revision <= this.revision) return false;
    this.revision = data.revision;
    this.drawing = structuredClone(data.drawing);
    this.settle();
    return true;
  }

  // Makes all edits since the last call one undo step.
  settle() {
    const { history } = this;
    const now = JSON.stringify(this.drawing);
    if (now === history.settled) return false;
    history.undo = [...history.undo.slice(1 - MOST_UNDO_STEPS), history.settled];
    history.redo = [];
    history.settled = now;
    return true;
  }

  commit() {
    if (this.settle()) this.send();
  }

  step(from, to) {
    const { history } = this;
    if (!history[from].length) return;
    history[to].push(history.settled);
    history.settled = history[from].pop();
    this.drawing = JSON.parse(history.settled);
    this.send();
  }

  send() {
    const edit = { token: this.token, revision: ++this.revision, chip: this.chipId, drawing: JSON.parse(this.history.settled) };
    this.setStateValue("edit", edit);
    // Sent again until Python shows it: the connection may be down.
    // Each try restarts the page's run, so the pauses grow until even a slow run gets through.
    const resendAfter = (ms) => {
      this.resending = setTimeout(() => {
        this.setStateValue("edit", { ...edit, at: Date.now() });
        resendAfter(Math.min(2 * ms, 60000));
      }, ms);
    };
    this.close();
    resendAfter(RESEND_AFTER_MS);
  }

  close() {
    clearTimeout(this.resending);
    this.resending = null;
  }
}

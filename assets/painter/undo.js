// Undo and redo over snapshots. Knows nothing of drawings.

const MOST_UNDO_STEPS = 200;

class UndoHistory {
  constructor(snapshot) {
    this.current = snapshot;
    this.past = [];
    this.future = [];
  }

  // Returns whether the snapshot was a change.
  record(snapshot) {
    if (snapshot === this.current) return false;
    this.past = [...this.past.slice(1 - MOST_UNDO_STEPS), this.current];
    this.future = [];
    this.current = snapshot;
    return true;
  }

  undo() {
    return this.#step(this.past, this.future);
  }

  redo() {
    return this.#step(this.future, this.past);
  }

  #step(from, to) {
    if (!from.length) return false;
    to.push(this.current);
    this.current = from.pop();
    return true;
  }
}

// Keeps the link of the numbers on show in the address bar, until a run has brought the same drawing.

class AddressBar {
  constructor() {
    this.restore = () => this.held && this.write(this.held);
    // Streamlit writes the link of each run, which may lack the latest strokes.
    window.navigation?.addEventListener("currententrychange", this.restore);
  }

  destroy() {
    window.navigation?.removeEventListener("currententrychange", this.restore);
  }

  hold(query) {
    this.write((this.held = query));
  }

  release(query) {
    const { held } = this;
    this.held = null;
    if (held) this.write(query);
  }

  // Safari refuses frequent changes. The next run then makes the last.
  write(query) {
    try {
      if (location.search !== `?${query}`) history.replaceState(history.state, "", `?${query}`);
    } catch {}
  }
}

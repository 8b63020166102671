// Shows a result that has overtaken its run of the page, until that run lands. See docs/architecture.md.

class Preview {
  constructor() {
    this.unlisten = listen("stroke", () => this.say("hold"));
    this.texts = new HeldTexts();
  }

  destroy() {
    this.unlisten();
    this.socket?.close();
    this.texts.release();
    announce("preview", { figures: {}, drawings: [] });
  }

  update({ data }) {
    const reconnected = data.address !== this.landed?.address;
    this.landed = data;
    if (reconnected) this.connect();
    if (reconnected || this.ahead?.number <= data.number) this.ahead = null;
    if (reconnected) this.latest = null;
    this.takeLatestIfDue();
    this.show();
  }

  connect() {
    this.socket?.close();
    if (!this.landed.address) return;
    this.socket = new WebSocket(new URL(this.landed.address, location).href.replace(/^http/, "ws"));
    this.socket.onmessage = ({ data }) => this.receive(JSON.parse(data));
  }

  say(word) {
    if (this.socket?.readyState === WebSocket.OPEN) this.socket.send(word);
  }

  async receive(part) {
    if (part.number <= this.landed.number) return;
    this.latest = part.number === this.latest?.number ? { ...this.latest, ...part } : part;
    if (!this.takeLatestIfDue()) return this.say("shown"); // it waits for the page, so the page must not wait for it
    await Promise.all(this.show());
    if (part.figures) this.say("shown");
  }

  // A preview overtakes its own run only. An earlier one may bring its drawing, or would put older results over it.
  takeLatestIfDue() {
    const due = this.latest?.number === this.landed.number + 1;
    if (!due) return false;
    this.ahead = this.latest;
    // Any other address is a later run's, which Streamlit writes before that run lands.
    if (this.ahead.query && location.search === `?${this.landed.query}`) showInAddressBar(this.ahead.query);
    return true;
  }

  // The landed texts are written too, since Streamlit leaves alone what it takes to be unchanged.
  show() {
    this.texts.hold(this.ahead?.texts ?? this.landed.texts);
    const drawings = [];
    announce("preview", { figures: this.ahead?.figures ?? {}, drawings });
    return drawings;
  }
}

// So that a link copied now opens the numbers on show. Safari refuses frequent changes, which the page then makes.
function showInAddressBar(query) {
  try {
    history.replaceState(history.state, "", `?${query}`);
  } catch {}
}

export default entry(Preview);

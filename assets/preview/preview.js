// Shows a result that has overtaken its run of the page, until that run lands. See docs/architecture.md.

class Preview {
  constructor() {
    this.unlisten = listen("stroke", () => this.say("hold"));
  }

  destroy() {
    this.unlisten();
    this.socket?.close();
    announce("preview", { figures: {}, drawings: [] });
  }

  update({ data }) {
    const reconnected = data.address !== this.landed?.address;
    this.landed = data;
    if (reconnected) this.connect();
    if (reconnected || this.ahead?.number <= data.number) this.ahead = null;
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

  async receive({ number, texts, query, figures }) {
    if (number <= this.landed.number) return;
    if (query) showInAddressBar(query);
    this.ahead = { number, texts: texts ?? this.ahead?.texts, figures: figures ?? this.ahead?.figures };
    await Promise.all(this.show());
    if (figures) this.say("shown");
  }

  // The landed texts are written too, since Streamlit leaves alone what it takes to be unchanged.
  show() {
    for (const [selector, text] of Object.entries(this.ahead?.texts ?? this.landed.texts)) {
      const nodes = document.querySelector(selector)?.childNodes;
      if (nodes?.length === 1 && nodes[0].nodeValue !== text) nodes[0].nodeValue = text;
    }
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

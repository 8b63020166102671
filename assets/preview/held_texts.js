// Writes texts into Streamlit's elements, and keeps them there.
//
// Streamlit writes a run's texts before it gives the run's data to any component, the painter included.
// An observer is called before the next paint, so nobody sees numbers beside another drawing's chip.

class HeldTexts {
  constructor() {
    this.observer = new MutationObserver(() => this.write(this.texts));
    this.overwritten = {};
  }

  // `texts` is plain text, by the CSS selector of its element.
  hold(texts) {
    this.observer.disconnect();
    this.write((this.texts = texts));
    this.overwritten = {};
    for (const selector of Object.keys(texts)) {
      const element = document.querySelector(selector)?.closest("[data-testid=stElementContainer]");
      if (element) this.observer.observe(element, { subtree: true, childList: true, characterData: true });
    }
  }

  // What Streamlit has written since `hold` then stands, as when a run has failed or another page has come.
  release() {
    this.observer.disconnect();
    this.write(this.overwritten);
  }

  write(texts) {
    for (const [selector, text] of Object.entries(texts)) {
      const nodes = document.querySelector(selector)?.childNodes;
      if (nodes?.length !== 1 || nodes[0].nodeValue === text) continue;
      this.overwritten[selector] = nodes[0].nodeValue;
      nodes[0].nodeValue = text;
    }
  }
}

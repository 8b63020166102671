// Previews a figure and saves it.

const MOST_WAIT_FOR_TITLE_MS = 15000;

class Exporter {
  constructor(parent) {
    this.preview = make("img", { alt: "The picture as it will be saved" });
    const button = (format) =>
      iconButton(DOWNLOAD_ICON, `Download ${format.toUpperCase()}`, () => this.save(format), format.toUpperCase());
    this.root = make("div", {}, this.preview, make("div", { class: "formats" }, button("svg"), button("png")));
    parent.append(this.root);
  }

  destroy() {
    this.root.remove();
  }

  async update({ data }) {
    this.data = data;
    const picture = await this.picture("svg");
    if (this.data === data) this.preview.src = picture;
  }

  async picture(format) {
    const Plotly = await loadPlotly(this.data.plotly);
    const figure = JSON.parse(this.data.figure);
    const { width, height } = figure.layout;
    return Plotly.toImage(figure, { format, width, height, scale: format === "png" ? this.data.scale : 1 });
  }

  // A click can come before the server has drawn the title that was just typed.
  async typedTitle() {
    const box = document.querySelector('[class*="st-key-saving-title"] input');
    const deadline = performance.now() + MOST_WAIT_FOR_TITLE_MS;
    while (box && box.value !== this.data.title && performance.now() < deadline) await afterNextPaint();
  }

  async save(format) {
    await this.typedTitle();
    saveFile(await (await fetch(await this.picture(format))).blob(), `${this.data.name}.${format}`);
  }
}

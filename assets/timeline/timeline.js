// A timeline over its overview strip. Python keeps the window, and sends only the bars inside it.
//
// Plotly draws the axes and the legend, which a stroke seldom changes. The bars go on a canvas, many times sooner.

class TimelineView {
  constructor(parent) {
    this.chart = new ChartView(parent, () => this.drawBars());
    this.overview = new Overview(parent, this.chart.plot);
    this.canvas = make("canvas", { class: "bars" });
  }

  destroy() {
    this.chart.destroy();
    this.overview.destroy();
  }

  // A stroke's answer has no `hover` and no `image`. Those of an earlier drawing stay, out of sight or pale.
  update({ data, setStateValue }) {
    const choose = (xs, scale) => setStateValue("window", { xs: xs.map((x) => x * scale), at: Date.now() });
    this.bars = data.bars;
    this.hover = data.hover ?? (data.chart.figure === this.chart.data?.figure ? this.hover : undefined);
    this.chart.update({ data: { ...data.chart, more_traces: this.hover }, setStateValue: (_, { xs }) => choose(xs, data.scale) });
    this.overview.link.update(data.link, setStateValue);
    this.overview.show(data.window.map((edge) => edge / data.length), (shares) => choose(shares, data.length));
    if (data.image) this.overview.showImage(data.image);
    for (const part of [this.chart.plot, this.overview.image]) part.classList.toggle("earlier", !data.image);
  }

  drawBars() {
    const { canvas, chart } = this;
    const outer = chart.plot.getBoundingClientRect();
    const areas = [...chart.plot.querySelectorAll(".nsewdrag")].map((area) => area.getBoundingClientRect());
    if (!canvas.isConnected) chart.plot.prepend(canvas);
    [canvas.width, canvas.height] = [outer.width, outer.height].map((pixels) => Math.round(pixels * devicePixelRatio));
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    areas.forEach(({ left, top, width, height }, track) => {
      for (const style of this.bars[track] ?? []) {
        pen.fillStyle = style.colour;
        for (let at = 0; at < style.left_right_top.length; at += 3) {
          const [from, to, y] = style.left_right_top.slice(at, at + 3);
          pen.fillRect(left - outer.left + from * width, top - outer.top + y * height, (to - from) * width, style.height * height);
        }
      }
    });
    canvas.drawn = this.bars; // by which a benchmark sees the change
  }
}

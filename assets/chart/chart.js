// One Plotly chart, updated in place, and only while it is in view.

const FIRST_DRAWING_OUT_OF_VIEW_MS = 1500;

class ChartView {
  constructor(parent, onDrawn = () => {}) {
    this.onDrawn = onDrawn;
    this.plot = make("div", { class: "mxcore-chart", role: "img" });
    parent.append(this.plot);
    this.visibility = new IntersectionObserver((changes) => {
      this.inView = changes.at(-1).isIntersecting;
      this.tellIfInView();
      this.drawSoon();
    });
    this.size = new ResizeObserver(() => this.drawSoon());
    [this.visibility, this.size].forEach((observer) => observer.observe(this.plot));
    this.unlisten = listen("behind", (behind) => this.plot.classList.toggle("behind", behind));
    this.timer = setTimeout(() => this.drawSoon(!this.drawn), FIRST_DRAWING_OUT_OF_VIEW_MS);
  }

  destroy() {
    clearTimeout(this.timer);
    this.unlisten();
    [this.visibility, this.size].forEach((observer) => observer.disconnect());
    window.Plotly?.purge(this.plot);
    this.plot.remove();
  }

  update({ data, setStateValue }) {
    Object.assign(this, { data, setStateValue });
    this.plot.style.height = `${data.height}px`;
    this.plot.setAttribute("aria-label", data.title);
    this.plot.classList.toggle("outdated", Boolean(data.outdated));
    this.tellIfInView();
    this.drawSoon();
  }

  // Only a chart that Python leaves outdated while it is out of view has to say where it is.
  tellIfInView() {
    const told = Boolean(this.told);
    if (this.inView ? this.data?.outdated && !told : told) this.setStateValue("in_view", (this.told = this.inView));
  }

  // All that the picture depends on.
  get wanted() {
    const [{ figure, more_traces, height }, style] = [this.data, getComputedStyle(this.plot)];
    return [figure, more_traces, height, this.plot.clientWidth, style.getPropertyValue("--st-background-color"), style.fontSize];
  }

  get isDrawn() {
    return this.wanted.every((part, index) => part === this.drawn?.[index]);
  }

  async drawSoon(evenOutOfView = false) {
    if (!this.data || (!this.inView && !evenOutOfView)) return;
    const Plotly = await loadPlotly(this.data.plotly);
    if (!this.isDrawn) await afterNextPaint(); // so that the numbers come first
    const { plot, data } = this;
    if (!plot.clientWidth || this.isDrawn) return this.isDrawn && this.onDrawn();
    const first = !this.drawn;
    this.drawn = this.wanted;
    const figure = JSON.parse(data.figure);
    const size = { width: plot.clientWidth, height: data.height };
    const layout = { ...figure.layout, ...size, template: pageTemplate(getComputedStyle(plot), data.colours) };
    const traces = [...figure.data, ...JSON.parse(data.more_traces ?? "[]")];
    // Plotly keeps an empty holder for a blank label, and then drops the next label that falls to it.
    plot.querySelectorAll(".textpoint:empty").forEach((holder) => holder.remove());
    await Plotly.react(plot, traces, layout, { displayModeBar: false, showTips: false, staticPlot: Boolean(data.still) });
    if (first) this.listen();
    this.onDrawn();
  }

  // The time makes choosing the same thing twice a change.
  listen() {
    const choose = (xs) => this.setStateValue("chosen", { xs, at: Date.now() });
    if (this.data.choose === "point") this.plot.on("plotly_click", ({ points }) => choose([points[0].x]));
    if (this.data.choose === "range") this.plot.on("plotly_selected", (box) => box?.range?.x && choose(box.range.x));
  }
}

function pageTemplate(style, colorway) {
  const [ink, paper, grid, family] = ["text-color", "background-color", "border-color", "font"].map((name) => style.getPropertyValue(`--st-${name}`).trim());
  const size = 0.84 * parseFloat(getComputedStyle(document.documentElement).fontSize);
  const soft = /^#[0-9a-f]{6}$/i.test(ink) ? `${ink}b8` : ink;
  const axis = {
    automargin: true,
    gridcolor: grid,
    linecolor: grid,
    zerolinecolor: grid,
    tickfont: { color: soft },
    ticklabelstandoff: 4,
    title: { standoff: 10, font: { size: 1.1 * size, color: soft } },
  };
  return {
    layout: {
      colorway,
      font: { family, size, color: ink },
      paper_bgcolor: "rgba(0,0,0,0)",
      plot_bgcolor: "rgba(0,0,0,0)",
      hoverlabel: { bgcolor: paper, bordercolor: grid, font: { family, size, color: ink } },
      xaxis: { ...axis, showgrid: false, zeroline: false },
      yaxis: axis,
      coloraxis: { colorbar: { thickness: 14, outlinewidth: 0 } },
    },
  };
}

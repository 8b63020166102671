// A Plotly figure of stacked bars, as plain elements. Plotly would take longer over it than all else in a stroke.

class StackedBars {
  constructor(parent) {
    this.root = parent.appendChild(make("div", { class: "stacked", role: "img" }));
  }

  destroy() {
    this.root.remove();
  }

  update({ data }) {
    if (data.figure === this.root.drawn) return;
    this.root.drawn = data.figure;
    const { data: stages, layout } = JSON.parse(data.figure);
    const [, end] = layout.xaxis.range;
    const share = (length) => `${(100 * length) / end}%`;
    const key = ({ name, marker }) => make("span", {}, make("i", { style: `background:${marker.color}` }), name);
    const part = (stage, row) => {
      const position = Array.isArray(stage.textposition) ? stage.textposition[row] : stage.textposition;
      const inside = position === "inside" || (position === "auto" && stage.x[row] > 0.12 * end);
      const style = `width:${share(stage.x[row])};background:${stage.marker.color};color:${stage.insidetextfont.color}`;
      const bar = make("div", { style, title: `${stage.name}: ${stage.text[row]}` }, inside ? stage.text[row] : "");
      return position === "auto" && !inside ? [bar, make("span", {}, stage.text[row])] : [bar];
    };
    const rows = stages[0].y.flatMap((name, row) => [
      make("div", { class: "name" }, name),
      make("div", { class: "bar" }, ...stages.flatMap((stage) => part(stage, row))),
    ]);
    const ticks = roundTicks(end).map((tick) => make("span", { style: `left:${share(tick)}` }, String(tick)));
    this.root.style.minHeight = `${data.height}px`;
    this.root.setAttribute("aria-label", data.title);
    this.root.replaceChildren(
      make("div", { class: "legend" }, ...stages.map(key)),
      make("div", { class: "rows" }, ...rows, make("div"), make("div", { class: "axis" }, ...ticks, layout.xaxis.title.text)),
    );
  }
}

// From 0, in steps of 1, 2 or 5 times a power of ten.
function roundTicks(end) {
  const power = 10 ** Math.floor(Math.log10(end / 5));
  const step = power * [1, 2, 5, 10].find((factor) => end / (power * factor) <= 5);
  return Array.from({ length: Math.ceil((0.96 * end) / step) }, (_, index) => Number((index * step).toPrecision(6)));
}

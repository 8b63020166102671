// What the chip's calibration adds to its picture: colours by one figure, their key, and crosses on what is broken.

class CalibrationView {
  constructor(chip) {
    this.points = chip.coordinates;
    [this.links, this.dots] = [make("g", { class: "coloured" }), make("g", { class: "coloured" })];
    const middle = (site) => [0, 1].map((i) => (this.points[site[0]][i] + this.points[site.at(-1)][i]) / 2);
    this.broken = make("g", { class: "broken" }, ...chip.broken.map((site) => cross(middle(site), site.length > 1 ? 0.15 : 0.3)));
    this.brokenQubits = new Set(chip.broken.filter((site) => site.length === 1).flat());
    this.key = make("div", { class: "key", hidden: "" });
    this.show(null);
  }

  // With null, the qubits have their lines' colours.
  show(colours) {
    if (this.shown === JSON.stringify(colours)) return;
    this.shown = JSON.stringify(colours);
    const [title, sites] = [colours?.title, colours?.sites ?? []];
    const couplers = sites.filter(([site]) => site.length > 1);
    const fills = new Map(sites.filter(([site]) => site.length === 1).map(([[qubit], colour]) => [qubit, colour]));
    const link = ([[a, b], stroke]) => make("path", { d: `M${this.points[a]}L${this.points[b]}`, stroke });
    const dot = ([cx, cy], qubit) => make("circle", { cx, cy, r: QUBIT_RADIUS, fill: fills.get(qubit) ?? "#c5cbd4" });
    this.links.replaceChildren(...couplers.map(link));
    this.dots.replaceChildren(...(colours ? this.points.map(dot).flat() : []));
    this.texts = new Map();
    for (const [site, , text] of sites) {
      site.forEach((qubit, end) => {
        const told = site.length > 1 ? `${text} to ${site[1 - end]}` : text;
        this.texts.set(qubit, this.texts.has(qubit) ? `${this.texts.get(qubit)}, ${told}` : `${title} ${told}`);
      });
    }
    const scale = colours ? [make("b", {}, title), colours.ends[0], make("i", { style: `background:linear-gradient(90deg,${colours.scale})` }), colours.ends[1]] : [];
    const broken = this.broken.children.length ? [make("span", { class: "broken" }, "✕"), "Broken"] : [];
    this.key.replaceChildren(...[...scale, ...broken].map((part) => (typeof part === "string" ? make("span", {}, part) : part)));
    this.key.hidden = !this.key.children.length;
  }

  about(qubit) {
    return [this.texts.get(qubit), this.brokenQubits.has(qubit) && "has a broken gate"].filter(Boolean).join(" · ");
  }
}

function cross([x, y], r) {
  return make("path", { class: "cross", d: `M${x - r} ${y - r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}` });
}

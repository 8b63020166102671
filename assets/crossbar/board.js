// Draws a scene on the lattice. Dots are 1 apart, and row y is drawn at height -y.

const STEPS = { left: [-1, 0], right: [1, 0], up: [0, 1], down: [0, -1] };
const signed = (number) => String(number).replace("-", "−");
const upTo = (count) => [...Array(count).keys()];
const segment = ([x1, y1], [x2, y2], more = {}) => make("line", { x1, y1: -y1, x2, y2: -y2, ...more });
// Text is set a hundred times too large and scaled down, since browsers round tiny font sizes.
const caption = (x, y, text, turn = 0) => make("text", { dy: "0.35em", transform: `translate(${x} ${-y}) rotate(${turn}) scale(0.01)` }, text);

function arrow([x, y], [toX, toY], attributes) {
  const turn = (Math.atan2(y - toY, toX - x) * 180) / Math.PI;
  return make("path", { transform: `translate(${x} ${-y}) rotate(${turn})`, ...attributes });
}

class Board {
  constructor(side, qubits, onQubit) {
    const last = side - 1;
    this.side = side;
    this.columns = upTo(side).map((x) => make("rect", { x: x - 0.42, y: -last - 0.46, width: 0.84, height: last + 0.92, rx: 0.2 }));
    this.barriers = new Map();
    this.diagonals = [];
    const labels = make("g", { class: "names", "font-size": Math.min(2.7 * (side + 1.4), 40) });
    for (const index of upTo(last)) {
      const middle = index + 0.5;
      this.barriers.set(`CL,${index}`, segment([middle, -0.5], [middle, last + 0.5]));
      this.barriers.set(`RL,${index}`, segment([-0.5, middle], [last + 0.5, middle]));
      const named = (kind) => (side < 10 ? `${kind} ${index}` : index);
      labels.append(caption(middle, -0.68, named("CL")));
      labels.append(caption(-0.68, middle, named("RL"), -90));
    }
    for (let k = -last; k <= last; k++) {
      const [x, y] = [last + 0.55 + Math.min(k, 0), last + 0.55 - Math.max(k, 0)];
      this.diagonals.push(segment([Math.max(k, 0) - 0.3, Math.max(-k, 0) - 0.3], [x, y]));
      labels.append(caption(x + 0.14, y + 0.14, k === -last && side < 10 ? `QL ${signed(k)}` : signed(k)));
    }
    const dots = upTo(side * side).map((index) => make("circle", { cx: index % side, cy: -Math.floor(index / side), r: 0.1 }));
    this.qubits = upTo(qubits).map((qubit) =>
      make(
        "g",
        {
          "data-spin": qubit, role: "button", "aria-label": `Qubit ${qubit}`,
          onclick: () => onQubit(qubit),
          onkeydown: (event) => ["Enter", " "].includes(event.key) && (event.preventDefault(), onQubit(qubit)),
        },
        make("circle", { r: 0.29 }),
        caption(0, 0, qubit),
      ),
    );
    this.marks = make("g", { class: "marks" });
    this.handles = make("g", { class: "handles" });
    this.svg = make(
      "svg",
      { class: "board", viewBox: `-0.95 ${-last - 0.95} ${last + 1.9} ${last + 1.9}`, "aria-label": "The lattice" },
      make("g", { class: "columns" }, ...this.columns),
      make("g", { class: "diagonals" }, ...this.diagonals),
      make("g", { class: "barriers" }, ...this.barriers.values()),
      make("g", { class: "dots" }, ...dots),
      side <= 20 ? labels : "",
      this.marks,
      make("g", { class: "spins" }, ...this.qubits),
      this.handles,
    );
  }

  // The qubits glide there in `seconds`.
  place(sites, seconds = 0) {
    this.svg.style.setProperty("--glide", `${seconds}s`);
    sites.forEach(([x, y], qubit) => {
      this.qubits[qubit].style.transform = `translate(${x}px, ${-y}px)`;
      this.qubits[qubit].dataset.site = `${x},${y}`;
    });
  }

  draw(sites, scene) {
    const opened = new Set(scene.barriers.map(String));
    this.barriers.forEach((line, name) => line.classList.toggle("open", opened.has(name)));
    this.diagonals.forEach((line, index) => line.setAttribute("data-level", Math.min(scene.levels[index] ?? -1, 2)));
    this.columns.forEach((column, x) => column.classList.toggle("pulsed", scene.pulsed.includes(x % 2)));
    this.qubits.forEach((spin, qubit) => spin.classList.toggle("pulsed", scene.pulsed.includes(sites[qubit][0] % 2)));
    this.marks.replaceChildren(
      ...scene.sqswaps.map(([a, b]) => segment(sites[a], sites[b], { class: "sqswap" })),
      ...scene.shuttles.map(([qubit, goal]) => arrow(sites[qubit], goal, { class: "move", d: "M.3 -.04H.64V-.13L.88 0 .64 .13V.04H.3Z" })),
      ...(scene.violation?.sites ?? []).map(([x, y]) => make("circle", { class: "fault", cx: x, cy: -y, r: 0.39 })),
    );
  }

  // Arrows to click around the chosen qubit, if any.
  offer(qubit, sites, onDirection) {
    if (qubit === this.chosen) return; // replacing them could swallow a click
    this.chosen = qubit;
    this.qubits.forEach((spin, index) => spin.classList.toggle("chosen", index === qubit));
    const handle = ([direction, [dx, dy]]) => {
      const [x, y] = sites[qubit];
      const look = { d: "M.38 -.22L.72 0 .38 .22Z", role: "button", "aria-label": `Move ${direction}` };
      return arrow([x, y], [x + dx, y + dy], { ...look, onclick: () => onDirection(direction) });
    };
    this.handles.replaceChildren(...(qubit === null ? [] : Object.entries(STEPS).map(handle)));
  }
}

// One bar for each diagonal line, as high as its rank in voltage, with the relations between the bars.
function voltageBars(side, scene, clash) {
  const top = Math.max(2, ...scene.levels);
  const numbered = Math.ceil(side / 10);
  return scene.levels.flatMap((level, index) => {
    const k = index + 1 - side;
    const height = level === null ? 0 : 20 + (80 * level) / top;
    const bar = make("div", { class: "bar", "data-level": Math.min(level ?? -1, 2) }, make("i", { style: `height: ${height}%` }));
    const line = make("div", { class: "line" }, bar, make("span", {}, k % numbered ? "" : signed(k)));
    const relation = scene.relations[index];
    return relation === undefined ? [line] : [line, make("b", { class: relation === clash ? "clash" : "" }, relation)];
  });
}

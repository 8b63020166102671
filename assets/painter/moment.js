// One moment of a schedule, drawn over the chip: who is driven, who waits, and where each switch points.

function momentMarks(points, { driven, waiting, costly, pairs, switches }) {
  const on = (qubits, mark) => qubits.filter((qubit) => points[qubit]).map((qubit) => mark(...points[qubit]));
  const ring = (kind) => (cx, cy) => make("circle", { class: kind, cx, cy, r: QUBIT_RADIUS + 0.05 });
  const between = ([[x1, y1], [x2, y2]]) => {
    const inset = QUBIT_RADIUS / Math.hypot(x2 - x1, y2 - y1);
    const [dx, dy] = [(x2 - x1) * inset, (y2 - y1) * inset];
    return make("line", { x1: x1 + dx, y1: y1 + dy, x2: x2 - dx, y2: y2 - dy });
  };
  return [
    ...pairs.map((pair) => pair.map((qubit) => points[qubit])).filter((ends) => ends.every(Boolean)).map(between),
    ...on(waiting, ring("waiting")),
    ...on(costly, ring("costly")),
    ...on(driven, ring("driven")),
    ...on(switches, (x, y) => make("path", { class: "switch", d: `M${x - 0.27} ${y - 0.27}l-0.26 -0.07l0.19 -0.19z` })),
  ];
}

function momentText({ ns, driven, waiting, costly }) {
  const time = ns < 1000 ? `${ns.toFixed(0)} ns` : `${(ns / 1000).toFixed(3)} µs`;
  return `${time}: ${driven.length} driven (solid ring), ${waiting.length + costly.length} waiting (dashed). Arrows: the switches.`;
}

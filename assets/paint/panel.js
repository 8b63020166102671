// The main page's one component: the chip, its numbers, and the charts that follow a stroke.
//
// A run brings all parts for the drawing that it has taken. Until it has the latest, they come by the socket.

const TIMELINE_CHOICES = {
  by_line: [[false, "By qubit"], [true, "By line"]],
  beside: [["", "Alone"], ["unshared", "Beside unshared"], ["paper", "Beside the paper's"]],
  critical_path: [[null, "Critical path"]],
};
const LATE_AFTER_MS = 1500;

class PaintPanel {
  constructor(parent) {
    const [left, right] = [make("div", { class: "beside" }), make("div", { class: "beside results" })];
    this.root = parent.appendChild(make("div", { class: "panel" }, make("div", { class: "top" }, left, right)));
    this.painter = new Painter(left, { onChange: (draw) => this.changed(draw), buttons: [this.exportButton("chip", "the chip")] });
    this.warning = right.appendChild(make("div", { hidden: "" }));
    this.message = right.appendChild(make("div", { hidden: "" }));
    this.tiles = { cost: new Tiles(right), context: new Tiles(right) };
    this.sections = { breakdown: this.section(right, "breakdown", "Where the time goes") };
    this.tiles.hardware = new Tiles(this.root, "tile-strip");
    this.choices = Object.entries(TIMELINE_CHOICES).map(([name, choices]) => this.choiceButtons(name, choices));
    this.sections.timeline = this.section(this.root, "timeline", "Timeline", this.choices);
    this.sections.causes = this.section(this.root, "causes", "Where the error comes from");
    this.bars = { breakdown: new StackedBars(this.sections.breakdown), causes: new StackedBars(this.sections.causes) };
    this.timeline = new TimelineView(this.sections.timeline);
    this.requests = new StrokeRequests(this.painter, () => this.partsInView(), (...answer) => this.showAnswer(...answer));
    this.addressBar = new AddressBar();
    this.inView = new Map();
    this.visibility = new IntersectionObserver((changes) => this.see(changes));
    Object.values(this.sections).forEach((section) => this.visibility.observe(section));
  }

  destroy() {
    this.setLate(false);
    this.visibility.disconnect();
    [this.requests, this.addressBar, this.painter, ...Object.values(this.bars), this.timeline].forEach((part) => part.destroy());
  }

  section(parent, name, title, controls = []) {
    const buttons = make("div", { class: "controls" }, ...controls, this.exportButton(name, `"${title}"`, "Export"));
    const heading = make("div", { class: "heading" }, make("b", {}, title), buttons);
    return parent.appendChild(make("div", { "data-chart": name, hidden: "" }, heading, make("div", { hidden: "" })));
  }

  exportButton(name, what, ...text) {
    const button = iconButton(DOWNLOAD_ICON, `Export ${what}`, () => this.tell("export", { name }), ...text);
    button.classList.toggle("quiet", text.length > 0);
    return button;
  }

  // A choice of null turns its setting on and off.
  choiceButtons(name, choices) {
    const choose = (value) => {
      this.showChoices({ ...this.view, [name]: value ?? !this.view[name] });
      this.tell("timeline", this.view);
    };
    const buttons = choices.map(([value, text]) => make("button", { type: "button", onclick: () => choose(value) }, text));
    return make("div", { class: "choices", role: "group" }, ...buttons);
  }

  showChoices(view) {
    this.view = view;
    Object.entries(TIMELINE_CHOICES).forEach(([name, choices], group) =>
      choices.forEach(([value], place) => this.choices[group].children[place].setAttribute("aria-pressed", view[name] === (value ?? true))));
  }

  // The time makes asking for the same thing twice a change.
  tell(name, what) {
    this.setStateValue(name, { ...what, at: Date.now() });
  }

  update({ data, setStateValue }) {
    const before = this.data;
    Object.assign(this, { data, setStateValue });
    if (JSON.stringify(data.view) !== JSON.stringify(before?.view)) this.showChoices(data.view);
    if (["token", "sheet", "edition"].some((name) => data.painter[name] !== before?.painter[name])) this.requests.forgetEarlier();
    // Every change goes by the socket in `changed`. That loses nothing while it is open, so it needs no resending.
    const send = (name, strokes) => this.requests.connected || setStateValue(name, strokes);
    this.painter.update({ data: data.painter, setStateValue: send });
    if (!this.painter.document.saved || this.painter.touched) return this.changed();
    this.requests.forgetEarlier();
    this.setLate(false);
    this.addressBar.release(data.parts.numbers.query);
    for (const [part, content] of Object.entries(data.parts)) this.show(part, content, true);
  }

  // `draw` shows the change on the chip.
  changed(draw = () => {}) {
    this.requests.askForNumbers();
    this.requests.withAnswer(() => {
      draw();
      if (this.numbers) this.showNumbers(this.numbers, false);
      Object.values(this.sections).forEach((section) => section.classList.add("outdated"));
    });
    this.addressBar.restore();
    this.lateness ??= setTimeout(() => this.setLate(true), LATE_AFTER_MS);
  }

  // What only a run brings, here and in the charts below, turns pale if it has been behind the drawing for long.
  setLate(late) {
    clearTimeout(this.lateness);
    if (!late) this.lateness = null;
    this.root.classList.toggle("late", late);
    announce("behind", late);
  }

  see(changes) {
    changes.forEach(({ target, isIntersecting }) => this.inView.set(target, isIntersecting));
    if (changes.some(({ target, isIntersecting }) => isIntersecting && target.classList.contains("outdated"))) this.requests.askForCharts();
  }

  partsInView() {
    const wanted = (section) => section.hidden || this.inView.get(section);
    return [...Object.keys(this.sections).filter((name) => wanted(this.sections[name])), "rings"];
  }

  showAnswer(part, content, current) {
    if (content.query) this.addressBar.hold(content.query);
    this.show(part, content, current);
  }

  // `current` says that no later drawing has been asked about.
  show(part, content, current) {
    if (part === "numbers") return this.showNumbers(content, current);
    if (part === "rings") return this.painter.showRings(content);
    const section = this.sections[part];
    section.hidden = !this.numbers?.cost;
    section.classList.toggle("outdated", !current);
    this.showMessage(section.children[1], content.message);
    if (content.chart) this.bars[part]?.update({ data: content.chart });
    if (content.chart && part === "timeline") this.timeline.update({ data: content, setStateValue: this.setStateValue });
  }

  showNumbers(numbers, current) {
    this.numbers = numbers;
    for (const [name, tiles] of Object.entries(this.tiles)) tiles.show(numbers[name] ?? [], !current);
    this.painter.view.showPair(numbers.worst_pair ?? []);
    this.showMessage(this.warning, numbers.warning);
    this.showMessage(this.message, numbers.message);
    if (!numbers.cost) Object.values(this.sections).forEach((section) => (section.hidden = true));
  }

  showMessage(box, message) {
    if (box.shown === JSON.stringify(message ?? null)) return;
    box.shown = JSON.stringify(message ?? null);
    box.hidden = !message;
    if (!message) return box.replaceChildren();
    const text = make("div", message.alert ? { class: "alert", role: "alert" } : { class: "working", role: "status" }, message.text);
    const retry = make("button", { type: "button", class: "retry", onclick: () => this.tell("retry", { slot: message.retry }) }, "Try again");
    box.replaceChildren(text, ...(message.retry ? [retry] : []));
  }
}

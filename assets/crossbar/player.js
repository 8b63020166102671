// Plays the reel of scenes that the server sent, and asks for the next before it runs out.

const ICONS = {
  play: "M7 4l13 8-13 8z", pause: "M8 5v14M16 5v14", back: "M15 5l-7 7 7 7", on: "M9 5l7 7-7 7",
};
const CYCLES_PER_SECOND = [1, 2, 5, 20];
const SCENES_IN_HAND = 80;
const MOST_LISTED = 7;
const LEGEND = { qubit: "Qubit", barrier: "Open barrier", voltage: "Raised diagonal line", pulse: "Pulse", sqswap: "√SWAP" };

const textButton = (text, onclick) => make("button", { type: "button", onclick }, text);

class Player {
  constructor(parent) {
    this.serial = Date.now(); // so that no report equals one from an earlier visit to the page
    this.buildControls();
    this.stage = make("div", { class: "stage", onkeydown: (event) => this.steer(event) });
    this.heading = make("h2");
    this.detail = make("div", { class: "detail" });
    this.rules = make("ul", { class: "rules" });
    const entries = Object.entries(LEGEND).map(([name, text]) => make("li", {}, make("i", { class: name }), text));
    this.legend = make("ul", { class: "legend" }, ...entries);
    this.voltages = make("div", { class: "voltages" });
    this.root = make(
      "div",
      { class: "player" },
      make("div", { class: "controls top" }, ...this.modes, make("span", { class: "gap" }), this.transport, this.handTools),
      make("div", { class: "middle" }, this.stage, make("div", { class: "panel" }, this.heading, this.detail, this.rules, this.legend)),
      make("div", { class: "foot" }, make("p", {}, "An order of voltages for the diagonal lines (QL). Beside an open barrier, a qubit ends on the higher line."), this.voltages),
    );
    parent.append(this.root);
  }

  buildControls() {
    this.modes = [textButton("Schedule", () => this.pickByHand(false)), textButton("By hand", () => this.pickByHand(true))];
    this.playButton = iconButton(ICONS.play, "Play", () => (this.timer ? this.rest() : this.play()));
    this.slider = make("input", {
      type: "range", min: 0, "aria-label": "Cycle",
      oninput: () => this.go(Number(this.slider.value)),
      onchange: () => this.tell(),
    });
    this.speed = make("select", { "aria-label": "Speed", onchange: () => this.tell() }, ...CYCLES_PER_SECOND.map((value) => make("option", { value }, `${value} a second`)));
    const step = (by) => () => (this.go(this.cycle + by), this.tell());
    this.transport = make(
      "div",
      { class: "controls transport" },
      iconButton(ICONS.back, "Previous cycle", step(-1)), this.playButton, iconButton(ICONS.on, "Next cycle", step(1)),
      this.slider, this.speed,
    );
    this.pulseButtons = ["even", "odd"].map((name, parity) => textButton(`Pulse ${name} columns`, () => this.edit(() => this.hand.pulse(parity))));
    this.runButton = textButton("Make the moves", () => this.makeMoves());
    this.handTools = make("div", { class: "controls" }, ...this.pulseButtons, textButton("Clear", () => this.edit(() => this.hand.clear())), this.runButton);
  }

  destroy() {
    clearTimeout(this.timer);
    this.root.remove();
  }

  update({ data, setStateValue }) {
    const fresh = data.identity !== this.data?.identity;
    Object.assign(this, { data, setStateValue, asked: false });
    this.reel = [data.sites];
    for (const scene of data.scenes) this.reel.push(after(this.reel.at(-1), scene));
    if (fresh) this.start();
    else if (this.hand) this.showHand();
    else if (!this.timer) this.showCycle();
  }

  start() {
    const { side, sites, cycles, colours, rules, position } = this.data;
    for (const [name, colour] of Object.entries(colours)) this.root.style.setProperty(`--${name}`, colour);
    this.board = new Board(side, sites.length, (qubit) => this.hand && this.edit(() => this.hand.touch(qubit)));
    this.stage.replaceChildren(this.board.svg);
    this.rules.replaceChildren(...Object.entries(rules).map(([rule, text]) => make("li", { "data-rule": rule }, make("b", {}, rule), text)));
    this.slider.max = Math.max(cycles - 1, 0);
    this.speed.value = position.speed;
    this.hand = position.hand && Object.assign(new Hand(), structuredClone(position.hand));
    this.showMode();
    this.go(position.cycle);
    if (!this.hand) return;
    this.board.place(this.hand.sites);
    this.edit(() => {});
  }

  tell() {
    this.asked = true;
    const position = { cycle: this.cycle, speed: Number(this.speed.value), hand: this.hand?.picks };
    this.setStateValue("view", { identity: this.data.identity, serial: ++this.serial, ...position });
  }

  get offset() {
    return this.cycle - this.data.first;
  }

  go(cycle) {
    this.stop();
    const target = Math.min(Math.max(cycle, 0), Number(this.slider.max));
    const near = Math.abs(target - this.cycle) === 1;
    this.cycle = target;
    this.showCycle(near ? 0.2 : 0);
  }

  // Returns whether the reel has this cycle.
  showCycle(seconds = 0.2) {
    const { cycles, scenes } = this.data;
    const scene = scenes[this.offset];
    this.slider.value = this.root.dataset.cycle = this.cycle;
    this.heading.className = "";
    this.heading.textContent = cycles ? `Cycle ${(this.cycle + 1).toLocaleString("en")} of ${cycles.toLocaleString("en")}` : "No gates to run";
    this.stage.classList.toggle("waiting", !scene);
    if (!scene) return false;
    this.board.place(this.reel[this.offset], seconds);
    this.draw(this.reel[this.offset], scene);
    const more = scene.operations.length - MOST_LISTED;
    this.say(...scene.operations.slice(0, MOST_LISTED), ...(more > 0 ? [`and ${more} more`] : []));
    return true;
  }

  draw(sites, scene) {
    this.board.draw(sites, scene);
    this.voltages.replaceChildren(...voltageBars(this.data.side, scene, this.data.clash));
  }

  say(...lines) {
    this.detail.replaceChildren(...lines.map((line) => make("p", {}, line)));
  }

  play() {
    if (this.cycle === Number(this.slider.max)) this.go(0);
    this.label("pause", "Pause");
    this.tick();
  }

  // A cycle shows its lines first, and then its qubits move.
  tick() {
    const { cycles, first, scenes } = this.data;
    const seconds = 1 / Number(this.speed.value);
    const shown = this.showCycle(0);
    const runningOut = first + scenes.length < cycles && scenes.length - this.offset < SCENES_IN_HAND;
    if ((runningOut || !shown) && !this.asked) this.tell();
    const later = (share, action) => (this.timer = setTimeout(action, 1000 * share * seconds));
    if (!shown) return later(1, () => this.tick());
    const goals = this.reel[this.offset + 1];
    later(0.3, () => {
      this.board.place(goals, 0.6 * seconds);
      later(0.7, () => {
        if (this.cycle + 1 >= cycles) return this.rest();
        this.cycle += 1;
        this.tick();
      });
    });
  }

  stop() {
    clearTimeout(this.timer);
    this.timer = null;
    this.label("play", "Play");
  }

  rest() {
    this.go(this.cycle);
    this.tell();
  }

  label(icon, title) {
    this.playButton.querySelector("path").setAttribute("d", ICONS[icon]);
    for (const name of ["title", "aria-label"]) this.playButton.setAttribute(name, title);
  }

  pickByHand(on) {
    this.go(this.cycle);
    this.hand = on ? new Hand(this.reel[this.offset] ?? this.reel[0]) : null;
    this.showMode();
    this.board.offer(null);
    if (on) this.board.place(this.hand.sites);
    this.edit(() => {});
  }

  showMode() {
    const byHand = Boolean(this.hand);
    this.modes.forEach((button, index) => button.setAttribute("aria-pressed", byHand === Boolean(index)));
    this.transport.hidden = this.legend.hidden = byHand;
    this.handTools.hidden = this.rules.hidden = !byHand;
    this.root.classList.toggle("by-hand", byHand);
    this.board.qubits.forEach((spin) => spin.setAttribute("tabindex", byHand ? 0 : -1));
  }

  edit(change) {
    change();
    this.tell();
    if (this.hand) this.showHand();
  }

  steer(event) {
    if (!event.key.startsWith("Arrow") || (this.hand?.chosen ?? null) === null) return;
    event.preventDefault();
    this.edit(() => this.hand.move(event.key.slice("Arrow".length).toLowerCase()));
  }

  showHand() {
    const { hand } = this;
    const scene = this.data.verdict?.serial === this.serial ? this.data.verdict.scene : null;
    this.board.offer(hand.chosen, hand.sites, (direction) => this.edit(() => hand.move(direction)));
    this.pulseButtons.forEach((button, parity) => button.setAttribute("aria-pressed", hand.pulsed.includes(parity)));
    this.runButton.disabled = !scene || hand.empty || Boolean(scene.violation);
    if (!scene) return;
    const { violation } = scene;
    this.stage.classList.remove("waiting");
    this.draw(hand.sites, scene);
    this.heading.textContent = violation ? `Forbidden by ${violation.rule}` : hand.empty ? "Pick moves" : "Allowed";
    this.heading.className = violation ? "forbidden" : hand.empty ? "" : "allowed";
    const hint = "Click a qubit, then an arrow to shuttle it or another qubit for a √SWAP.";
    this.say(violation?.reason ?? (hand.empty ? hint : "Add another move, or click a qubit to take its move back."));
    for (const item of this.rules.children) item.classList.toggle("broken", item.dataset.rule === violation?.rule);
  }

  makeMoves() {
    this.edit(() => (this.hand = new Hand(after(this.hand.sites, this.data.verdict.scene))));
    this.board.place(this.hand.sites, 0.4);
  }
}

// The moves that a user has picked for one cycle. Whether they are allowed is for the server to say.

class Hand {
  constructor(sites) {
    this.sites = sites;
    this.clear();
  }

  clear() {
    Object.assign(this, { shuttles: [], sqswaps: [], pulsed: [], chosen: null });
  }

  get empty() {
    return !(this.shuttles.length || this.sqswaps.length || this.pulsed.length);
  }

  // A click takes back a qubit's move, or pairs it with the chosen qubit, or chooses it.
  touch(qubit) {
    const moves = this.shuttles.length + this.sqswaps.length;
    const { chosen } = this;
    this.chosen = null;
    if (chosen !== null) {
      if (chosen !== qubit) this.sqswaps.push([chosen, qubit]);
      return;
    }
    this.shuttles = this.shuttles.filter(([mover]) => mover !== qubit);
    this.sqswaps = this.sqswaps.filter((pair) => !pair.includes(qubit));
    if (moves === this.shuttles.length + this.sqswaps.length) this.chosen = qubit;
  }

  move(direction) {
    if (this.chosen !== null) this.shuttles.push([this.chosen, direction]);
    this.chosen = null;
  }

  pulse(parity) {
    this.pulsed = this.pulsed.includes(parity) ? this.pulsed.filter((other) => other !== parity) : [...this.pulsed, parity];
  }

  get picks() {
    return structuredClone({ sites: this.sites, shuttles: this.shuttles, sqswaps: this.sqswaps, pulsed: this.pulsed });
  }
}

function after(sites, scene) {
  const moved = [...sites];
  for (const [qubit, goal] of scene.shuttles) moved[qubit] = goal;
  return moved;
}

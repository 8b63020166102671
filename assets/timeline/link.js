// Ties the timeline above the strip to the painted chip: either lights up the other, and a cursor plays on both.

const PLAY_ICONS = { play: "M7 4l13 8-13 8z", pause: "M8 5v14M16 5v14", stop: "M6 6h12v12H6z" };
const SECONDS_PER_WINDOW = 24;

class ChipLink {
  constructor(chart) {
    this.chart = chart;
    this.toggle = iconButton(PLAY_ICONS.play, "Play the schedule on the chip", () => this.play(!this.playing));
    this.close = iconButton(PLAY_ICONS.stop, "Stop playing", () => this.stop());
    this.hint = make("span", { class: "hint" }, "Zoom in to play");
    this.root = make("div", { class: "playback" }, this.hint, this.toggle, this.close);
    this.cursor = make("div", { class: "mxcore-time-cursor" });
    this.bands = [];
    this.share = null;
    this.onPointer = (event) => this.follow(event);
    document.addEventListener("pointermove", this.onPointer);
    this.unlisten = listen("chip-hover", (qubits) => this.lightRows(qubits));
  }

  destroy() {
    document.removeEventListener("pointermove", this.onPointer);
    this.unlisten();
    this.link = null;
    this.playing = false;
    this.showTime(null);
    this.lightRows([]);
  }

  update(link, setStateValue) {
    Object.assign(this, { link, setStateValue });
    this.root.hidden = !link;
    this.hint.hidden = link?.playback !== false;
    this.showTime(link ? this.share : null);
  }

  // The first track's plotting area, and its place within the chart.
  get area() {
    const chart = this.link ? this.chart : null;
    const box = chart?.querySelector(".nsewdrag")?.getBoundingClientRect();
    const outer = chart?.getBoundingClientRect();
    return box && { chart, box, left: box.left - outer.left, top: box.top - outer.top };
  }

  follow({ clientX, clientY, target }) {
    const area = target.closest?.(".mxcore-chart") && this.area;
    const [x, y] = area ? [(clientX - area.box.left) / area.box.width, (clientY - area.box.top) / area.box.height] : [-1, -1];
    const inside = x >= 0 && x < 1 && y >= 0 && y < 1;
    const row = inside ? Math.floor(y * this.link.rows.length) : null;
    if (row !== (this.row ?? null)) announce("timeline-hover", (this.row = row) === null ? [] : this.link.rows[row]);
    if (inside && this.share !== null && !this.playing) this.showTime(x);
  }

  lightRows(qubits) {
    this.bands.forEach((band) => band.remove());
    const [area, lit] = [qubits.length && this.area, new Set(qubits)];
    const rows = area ? this.link.rows : [];
    const height = area && area.box.height / rows.length;
    this.bands = rows.flatMap((members, row) => {
      if (!members.some((qubit) => lit.has(qubit))) return [];
      const style = `left:${area.left}px;top:${area.top + row * height}px;width:${area.box.width}px;height:${height}px`;
      return [area.chart.appendChild(make("div", { class: "mxcore-row-band", style }))];
    });
  }

  play(on) {
    this.playing = on;
    if (on && !("playback" in this.link)) this.setStateValue("playing", true);
    this.showTime(this.share ?? 0);
    let last = performance.now();
    const frame = (now) => {
      if (!this.playing || this.frame !== frame) return;
      if (this.link.playback) this.showTime((this.share + Math.max(now - last, 0) / 1000 / SECONDS_PER_WINDOW) % 1);
      last = now;
      requestAnimationFrame(frame);
    };
    requestAnimationFrame((this.frame = frame));
  }

  stop() {
    this.playing = false;
    this.showTime(null);
    this.setStateValue("playing", false);
  }

  showTime(share) {
    const wasShown = this.share !== null;
    this.share = share;
    this.close.hidden = share === null;
    this.toggle.setAttribute("aria-pressed", Boolean(this.playing));
    this.toggle.querySelector("path").setAttribute("d", PLAY_ICONS[this.playing ? "pause" : "play"]);
    const area = share !== null && this.link.playback && this.area;
    if (!area) {
      this.cursor.remove();
      return wasShown && announce("moment", null);
    }
    this.cursor.style.cssText = `left:${area.left + share * area.box.width}px;top:${area.top}px;height:${area.box.height}px`;
    if (this.cursor.parentNode !== area.chart) area.chart.append(this.cursor);
    const [from, to] = this.link.ns;
    announce("moment", momentAt(this.link.playback, from + share * (to - from)));
  }
}

// The whole schedule in a strip, with a window to move and resize. Positions are shares of the whole.

class Overview {
  constructor(parent, plot) {
    this.image = make("img", { alt: "", draggable: "false" });
    this.frame = make("div", { class: "window" });
    this.strip = make(
      "div",
      {
        class: "strip", tabindex: 0, role: "slider", "aria-valuemin": 0, "aria-valuemax": 100,
        "aria-label": "The part of the schedule in view",
        title: "The whole schedule. Drag the window to move it, or drag beside it to choose a new one.",
      },
      this.image,
      this.frame,
    );
    const buttons = make(
      "div",
      { class: "controls" },
      iconButton(ZOOM_ICONS.out, "Zoom out", () => this.zoom(2)),
      iconButton(ZOOM_ICONS.in, "Zoom in", () => this.zoom(0.5)),
      iconButton(ZOOM_ICONS.all, "Show the whole schedule", () => this.choose(0, 1)),
    );
    this.link = new ChipLink(plot);
    this.root = make("div", { class: "overview" }, this.link.root, this.strip, buttons);
    parent.append(this.root);
    this.listen();
  }

  destroy() {
    this.link.destroy();
    this.root.remove();
  }

  // `onChoose` gets the ends of the next window.
  show([left, right], onChoose) {
    this.onChoose = onChoose;
    if (!this.drag) this.place(left, right - left);
  }

  showImage(image) {
    if (this.image.src !== image) this.image.src = image;
  }

  place(left, width) {
    this.width = Math.min(width, 1);
    this.left = Math.min(Math.max(left, 0), 1 - this.width);
    this.frame.style.left = `${100 * this.left}%`;
    this.frame.style.width = `${100 * this.width}%`;
    this.strip.setAttribute("aria-valuenow", Math.round(100 * this.left));
  }

  choose(left, width) {
    this.place(left, width);
    this.onChoose([this.left, this.left + this.width]);
  }

  zoom(factor) {
    this.choose(this.left + (this.width * (1 - factor)) / 2, this.width * factor);
  }

  listen() {
    const { strip } = this;
    const share = (event) => Math.min(Math.max((event.clientX - strip.getBoundingClientRect().left) / strip.clientWidth, 0), 1);
    strip.onpointerdown = (event) => {
      strip.setPointerCapture(event.pointerId);
      this.drag = { from: share(event), left: this.left, width: this.width, moving: event.target === this.frame && this.width < 0.95 };
    };
    strip.onpointermove = (event) => {
      if (!this.drag) return;
      const { from, left, width, moving } = this.drag;
      const to = share(event);
      if (moving) this.place(left + to - from, width);
      else this.place(Math.min(from, to), Math.abs(to - from));
    };
    strip.onpointerup = strip.onpointercancel = (event) => {
      if (!this.drag) return;
      const { from, width } = this.drag;
      this.drag = null;
      const clicked = Math.abs(share(event) - from) * strip.clientWidth < 3;
      if (clicked) this.choose(from - width / 2, width);
      else this.choose(this.left, this.width);
    };
    strip.onkeydown = (event) => {
      const shift = { ArrowLeft: -0.5, ArrowRight: 0.5 }[event.key];
      const factor = { ArrowUp: 0.5, "+": 0.5, ArrowDown: 2, "-": 2 }[event.key];
      if (shift) this.choose(this.left + shift * this.width, this.width);
      else if (factor) this.zoom(factor);
      else return;
      event.preventDefault();
    };
  }
}

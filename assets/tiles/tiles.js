// Headline numbers. Their elements stay, and only their texts change.

class Tiles {
  constructor(parent, look = "tiles") {
    this.root = parent.appendChild(make("div", { class: look }));
  }

  destroy() {
    this.root.remove();
  }

  update({ data }) {
    this.root.style.setProperty("--per-row", data.per_row);
    this.root.className = data.compact ? "tile-list" : "tiles";
    this.show(data.tiles);
  }

  // All are provisional while they are `outdated`.
  show(tiles, outdated = false) {
    const { root } = this;
    root.hidden = !tiles.length;
    while (root.children.length > tiles.length) root.lastChild.remove();
    tiles.forEach((tile, place) => {
      const parts = ["label", "value", "explanation"];
      const box = root.children[place] ?? root.appendChild(make("div", { class: "tile" }, ...parts.map((name) => make("div", { class: name }))));
      parts.forEach((name, index) => setText(box.children[index], name === "explanation" ? tile[name].replaceAll(" %", "\u00a0%") : tile[name]));
      const [, value] = box.children;
      setAttribute(value, "data-figure", tile.figure);
      setAttribute(value, "data-value", tile.number ?? "");
      value.toggleAttribute("data-provisional", tile.provisional || outdated);
    });
  }
}

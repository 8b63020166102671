// What all our components share. Text only ever goes in as text.

const SVG_TAGS = new Set(["svg", "g", "circle", "line", "path", "rect", "text", "title"]);

function make(tag, attributes = {}, ...children) {
  const element = SVG_TAGS.has(tag)
    ? document.createElementNS("http://www.w3.org/2000/svg", tag)
    : document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

function iconButton(path, title, onclick, ...children) {
  const icon = make("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" }, make("path", { d: path }));
  return make("button", { type: "button", title, "aria-label": title, onclick }, icon, ...children);
}

function setAttribute(element, name, value) {
  if (element.getAttribute(name) !== String(value)) element.setAttribute(name, value);
}

function setText(element, text) {
  if (element.textContent === text) return;
  // Changing a text node costs the browser less than replacing it.
  if (element.childNodes.length === 1) element.firstChild.nodeValue = text;
  else element.textContent = text;
}

function saveFile(blob, name) {
  const file = URL.createObjectURL(blob);
  make("a", { href: file, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(file), 60000);
}

const DOWNLOAD_ICON = "M12 4v11M7 11l5 5 5-5M5 20h14";
const ZOOM_ICONS = {
  in: "M10 3a7 7 0 1 0 .01 0M15 15l6 6M7 10h6M10 7v6",
  out: "M10 3a7 7 0 1 0 .01 0M15 15l6 6M7 10h6",
  all: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
};

const MOST_WAIT_FOR_LAYOUT_MS = 4000;

function afterNextPaint() {
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

// Streamlit shows a skeleton in the place of each element whose script it is still fetching.
async function untilLaidOut() {
  const deadline = performance.now() + MOST_WAIT_FOR_LAYOUT_MS;
  do await afterNextPaint();
  while (document.querySelector("[data-testid=stSkeleton]") && performance.now() < deadline);
}

// Components on one page talk to each other by these, without the server. `listen` returns its own undoing.
function announce(topic, detail) {
  window.dispatchEvent(new CustomEvent(`mxcore:${topic}`, { detail }));
}

function listen(topic, hear) {
  const listener = ({ detail }) => hear(detail);
  window.addEventListener(`mxcore:${topic}`, listener);
  return () => window.removeEventListener(`mxcore:${topic}`, listener);
}

// Streamlit calls the entry again, on the same element, whenever the data or the theme changes. When one call
// overtakes another, it also cleans up after the older one, so a clean-up alone does not mean that the element has gone.
function entry(Widget, styles) {
  const mounted = new WeakMap();
  return (component) => {
    const parent = component.parentElement;
    if (parent.isConnected) {
      if (!mounted.has(parent)) mounted.set(parent, new Widget(parent.appendChild(make("div", { class: styles }))));
      mounted.get(parent).update(component);
    }
    return () => {
      if (parent.isConnected) return;
      mounted.get(parent)?.destroy();
      mounted.delete(parent);
    };
  };
}

// Plotly is fetched once, and only when the numbers are on the screen: starting it stalls the page.

const MOST_WAIT_FOR_NUMBERS_MS = 4000;

function afterNextPaint() {
  return new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

function loadPlotly(address) {
  const load = async () => {
    const deadline = performance.now() + MOST_WAIT_FOR_NUMBERS_MS;
    do await afterNextPaint();
    while (document.querySelector("[data-testid=stSkeleton]") && performance.now() < deadline);
    await new Promise((onload, onerror) => document.head.append(Object.assign(make("script"), { src: address, onload, onerror })));
    return window.Plotly;
  };
  return (window.mxcorePlotly ??= load().catch(() => {
    window.mxcorePlotly = null;
    throw new Error("The chart library could not be fetched.");
  }));
}

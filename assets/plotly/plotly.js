// Plotly is fetched once, and only when the numbers are on the screen: starting it stalls the page.

function loadPlotly(address) {
  const load = async () => {
    await untilLaidOut();
    await new Promise((onload, onerror) => document.head.append(Object.assign(make("script"), { src: address, onload, onerror })));
    return window.Plotly;
  };
  return (window.mxcorePlotly ??= load().catch(() => {
    window.mxcorePlotly = null;
    throw new Error("The chart library could not be fetched.");
  }));
}

// Loads the scripts named on the command line, then answers each line of input with its value, as JSON.

const { readFileSync } = require("node:fs");
const { createInterface } = require("node:readline");
const { createContext, runInContext } = require("node:vm");

// Timers wait here until a test fires them.
const timers = new Map();
let timersSet = 0;
const context = createContext({
  window: {},
  timers,
  structuredClone,
  setTimeout: (call) => (timers.set(++timersSet, call), timersSet),
  clearTimeout: (id) => timers.delete(id),
});
for (const script of process.argv.slice(2)) runInContext(readFileSync(script, "utf8"), context);

createInterface({ input: process.stdin }).on("line", (line) => {
  try {
    console.log(JSON.stringify({ value: runInContext(JSON.parse(line), context) ?? null }));
  } catch (error) {
    console.log(JSON.stringify({ error: error.stack }));
  }
});

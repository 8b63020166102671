// What the chip is doing at one time of a schedule. mxcore/plots/playback.py describes the data.

function momentAt({ operations, switches, switch_ns }, ns) {
  const moment = { ns, driven: [], waiting: [], costly: [], pairs: [] };
  const pointing = { ...switches };
  for (const [ready, costly, start, end, qubit, partner, line] of operations) {
    if (line in pointing && start - switch_ns <= ns) pointing[line] = qubit;
    if (ready <= ns && ns < start) moment[ns < costly ? "waiting" : "costly"].push(qubit);
    if (start <= ns && ns < end && line >= 0) moment.driven.push(qubit);
    if (start <= ns && ns < end && partner >= 0) moment.pairs.push([qubit, partner]);
  }
  return { ...moment, switches: Object.values(pointing) };
}

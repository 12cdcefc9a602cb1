// Times satellite.js's WASM bulk propagator on one thread. Reads its work from stdin and writes its answer to stdout, as JSON.
import { json } from 'node:stream/consumers';
import { BulkPropagator, EciBaseCalculator, createSingleThreadRuntime, json2satrec } from 'satellite.js';

const { elements, start, offsetsS, rounds } = await json(process.stdin);
const propagator = new BulkPropagator({
  runtime: await createSingleThreadRuntime(),
  calculators: [new EciBaseCalculator()],
  satRecsCount: elements.length,
  datesCount: offsetsS.length,
});
propagator.setSatRecs(elements.map((omm) => json2satrec(omm)));
propagator.setDates(offsetsS.map((offsetS) => new Date(Date.parse(start) + offsetS * 1000)));

let bestS = Infinity;
for (let round = 0; round < rounds; round++) {
  const before = process.cpuUsage();
  propagator.run();
  const { user, system } = process.cpuUsage(before);
  bestS = Math.min(bestS, (user + system) / 1e6);
}

const lastPositionsKm = elements.map((_, satellite) => {
  const { error, position } = propagator.getFormattedOutput(satellite, offsetsS.length - 1).eci;
  return error ? null : position;
});
propagator.dispose();
console.log(JSON.stringify({ bestS, lastPositionsKm, runtime: `Node ${process.versions.node}` }));

// How smoothly the timeline zooms, beside a plain d3 one. Usage: node bench/zoom.js SERVICE_URL CHROMIUM
import { argv, exit } from "node:process";
import { build } from "esbuild";
import { chromium } from "playwright-core";

const [, , service, executablePath] = argv;
const [FRAMES, ROUNDS, LAYER] = [120, 3, 50];
if (!executablePath) {
  console.error("Usage: node bench/zoom.js SERVICE_URL CHROMIUM");
  exit(2);
}

const peer = await build({ entryPoints: [`${import.meta.dirname}/peer.js`], bundle: true, write: false });
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu"] });
const rows = [];
for (const steps of [10, 1000]) {
  const id = await plan(steps);
  const chart = await (await fetch(`${service}/v1/plan/${id}/timeline`)).json();
  const ours = await measure((page) => page.goto(`${service}/#/plans/${id}`));
  const theirs = await measure(async (page) => {
    await page.addScriptTag({ content: peer.outputFiles[0].text });
    await page.evaluate((json) => globalThis.drawPeer(JSON.parse(json)), JSON.stringify(chart));
  });
  rows.push({
    steps,
    hops: chart.transfers.flatMap((transfer) => transfer.hops).length,
    "frames/s": Math.round(ours.perS),
    "busy ms/frame": +ours.busyMs.toFixed(1),
    "peer frames/s": Math.round(theirs.perS),
    "peer busy ms/frame": +theirs.busyMs.toFixed(1),
    "busy of peer": +(ours.busyMs / theirs.busyMs).toFixed(2),
  });
}

await browser.close();
console.table(rows);

/** Layers of steps, each of which needs two of the layer before. */
async function plan(count) {
  const steps = Array.from({ length: count }, (_, n) => ({
    id: `step_${n}`,
    duration_s: 20 + ((n * 37) % 100),
    output_data_mb: 1 + ((n * 11) % 30),
    depends_on: n < LAYER ? [] : [n - LAYER, n - (n % LAYER) - LAYER + ((n * 7 + 1) % LAYER)].map((input) => `step_${input}`),
  }));
  const request = {
    walker: "D:550:53:72/6/1",
    custom_job: { steps },
    policy: { objective: "min_latency" },
    options: { start_time: "2026-07-24T18:00:00Z", effort: "low" },
  };
  const answer = await (await fetch(`${service}/v1/plan`, { method: "POST", body: JSON.stringify(request) })).json();
  return answer.id ?? Promise.reject(new Error(answer.error.message));
}

/** Turns the wheel in every frame, in and then out again. The median round counts. */
async function measure(open) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 960 } });
  await open(page);
  await page.locator("svg.plot").waitFor({ timeout: 120_000 });
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Performance.enable");
  const busyS = async () => (await devtools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
  const rounds = [];
  while (rounds.length < ROUNDS) {
    const beforeS = await busyS();
    const tookMs = await page.evaluate(async (frames) => {
      const [plot, beganMs] = [document.querySelector("svg.plot"), performance.now()];
      for (let frame = 0; frame < frames; frame++) {
        const deltaY = frame < frames / 2 ? -4 : 4;
        plot.dispatchEvent(new WheelEvent("wheel", { deltaY, ctrlKey: true, clientX: 500, clientY: 400, bubbles: true, cancelable: true }));
        await new Promise(requestAnimationFrame);
      }

      return performance.now() - beganMs;
    }, FRAMES);
    rounds.push({ perS: (1000 * FRAMES) / tookMs, busyMs: (1000 * ((await busyS()) - beforeS)) / FRAMES });
  }

  await page.close();
  return rounds.sort((a, b) => a.busyMs - b.busyMs)[Math.floor(ROUNDS / 2)];
}

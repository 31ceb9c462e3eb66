// Asks for what is new, one request at a time, so that a slow browser is simply sent less.

import { byId } from "./dom.js";
import { History } from "./history.js";
import { Panels } from "./panels.js";
import { Shots } from "./shots.js";
import { showOffline, showState } from "./state.js";
import { Strip } from "./strip.js";
import { showWording } from "./wording.js";

const POLL_MILLISECONDS = 250, TIMEOUT_MILLISECONDS = 3000;

const strip = new Strip(), shots = new Shots(), panels = new Panels(), history = new History();
let feed = "", latest = 0, skipped = 0;

// Values that JSON has no number for come as strings. Shot numbers stay strings, since they may pass 2^53.
function withNumbers(waveform) {
  const series = waveform.series.map(one => ({ ...one, values: one.values.map(Number) }));
  return { ...waveform, first: Number(waveform.first), stride: Number(waveform.stride), series };
}

async function poll() {
  const signal = AbortSignal.timeout(TIMEOUT_MILLISECONDS);
  const response = await fetch(`page/feed?feed=${feed}&after=${latest}`, { signal });
  const [update, ...items] = (await response.text()).trimEnd().split("\n").map(line => JSON.parse(line));
  showWording(update.monitor.status);
  const isNew = update.feed !== feed;
  if (isNew) {
    [strip, shots, panels, history].forEach(part => part.clear());
    skipped = 0;
  }
  feed = update.feed;
  latest = update.latest;
  skipped += update.skipped;
  for (const item of items) {
    item.waveform &&= withNumbers(item.waveform);
    shots.add(item);
    if (item.marks) strip.add(item, isNew);
  }
  showState(update.monitor);
  shots.update(update.monitor.status);
  panels.update(update.monitor, skipped);
  await history.update(update.monitor.status);
}

const redraw = () => [strip, shots, history].forEach(part => part.draw());
new ResizeObserver(redraw).observe(byId("strip"));
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);

for (;;) {
  await poll().catch(error => {
    console.warn(error);
    showOffline();
  });
  await new Promise(resolve => setTimeout(resolve, POLL_MILLISECONDS));
}

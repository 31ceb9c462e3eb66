// The whole run at a glance: the yield, the corrections, and each stabilizer against its expected value, so that drift shows.

import { byId, setText } from "./dom.js";
import { clamp, count, fixed } from "./format.js";
import { Plot } from "./plot.js";
import { ticks } from "./scales.js";

const REFRESH_MILLISECONDS = 1000, TIMEOUT_MILLISECONDS = 3000;
const UNITS = [[7200, 3600, "h"], [180, 60, "min"], [0, 1, "s"]];

const isMeasured = ({ value }) => Number.isFinite(value);

function yieldLane(points) {
  const values = points.map(({ time, decoded, shots }) => {
    const share = decoded / shots;
    return { time, value: 100 * share, error: 100 * Math.sqrt(share * (1 - share) / shots) };
  }).filter(isMeasured);
  const high = Math.min(100, Math.max(1, ...values.map(({ value, error }) => 1.2 * (value + error))));
  return { title: "Yield (%)", values, low: -0.05 * high, high: 1.05 * high, expected: null };
}

function correctionLane(points) {
  const values = points
    .map(({ time, corrections, shots }) => ({ time, value: corrections / shots, error: Math.sqrt(corrections) / shots }))
    .filter(isMeasured);
  const high = 1.2 * Math.max(0.01, ...values.map(({ value, error }) => value + error));
  return { title: "Corrections a shot", values, low: -0.05 * high, high, expected: null };
}

function pairLane(points, row) {
  const values = points.map(({ time, pairs }) => ({ time, value: pairs[row]?.correlation ?? NaN, error: pairs[row]?.error }))
    .filter(isMeasured);
  const { name, expected } = points.at(-1).pairs[row], all = values.map(({ value }) => value);
  const levels = [0, 1.3 * expected, ...all], size = Math.abs(expected);
  const low = Math.min(...levels) - 0.15 * size, high = Math.max(...levels) + 0.1 * size;
  return { title: name, values, low, high, expected };
}

function describe(evidence) {
  if (!evidence) return "";
  const badReadouts = evidence.badReadouts ? ` ${count(evidence.badReadouts)} bad readouts.` : "";
  if (evidence.state === "off") return `The test across shots is off.${badReadouts}`;
  const where = evidence.channel ? ` on ${evidence.channel}` : "";
  if (evidence.state === "failing") return `▲ Failing: ${evidence.cause}${where}.${badReadouts}`;
  if (!evidence.weighed) return `No shot has counted as evidence yet.${badReadouts}`;
  const earlier = evidence.trips ? `, after failing ${count(evidence.trips)} time(s)` : "";
  return `The signals pass as the code's${earlier}.${badReadouts}`;
}

export class History {
  #points = [];
  #fetchedAt = -Infinity;

  clear() {
    this.#points = [];
    this.#fetchedAt = -Infinity;
    this.draw();
  }

  async update(status) {
    setText("evidence", describe(status?.evidence));
    if (performance.now() - this.#fetchedAt < REFRESH_MILLISECONDS) return;
    this.#fetchedAt = performance.now();
    this.#points = await (await fetch("page/history", { signal: AbortSignal.timeout(TIMEOUT_MILLISECONDS) })).json();
    this.draw();
  }

  draw() {
    const canvas = byId("history"), points = this.#points;
    if (!points.length) return new Plot(canvas).notice("No shot has come yet.");
    const { corrections, pairs } = points.at(-1);
    const rates = corrections === null ? [yieldLane(points)] : [yieldLane(points), correctionLane(points)];
    const lanes = [...rates, ...pairs.map((_, row) => pairLane(points, row))];
    const plot = new Plot(canvas, { headroom: -10, lanes: lanes.length });
    const from = Math.max(0, points[0].time - 1), to = Math.max(points.at(-1).time + 0.5, from + 10);
    const [, unit, unitName] = UNITS.find(([least]) => to >= least);
    const x = time => plot.left + plot.width * (time - from) / (to - from);
    plot.frame(lanes.map(lane => ({ ...lane, series: [], threshold: null })), `Time since the monitor started (${unitName})`);
    ticks(from / unit, to / unit, (to - from) / unit, plot.width / 90).forEach(tick => plot.timeTick(x(tick * unit), tick));
    plot.lanes.forEach(lane => drawLane(plot, lane, x));
    plot.legend();
  }
}

function drawLane(plot, lane, x) {
  const y = value => clamp(lane.y(value), lane.top, lane.bottom);
  if (lane.expected !== null) {
    plot.line([plot.left, y(lane.expected), plot.right, y(lane.expected)], "line-2", 1.5, [5, 4]);
  }
  lane.values.forEach(({ time, value, error }, index) => {
    const before = lane.values[index - 1] ?? { time, value };
    plot.line([x(time), y(value - error), x(time), y(value + error)], "faint");
    plot.line([x(before.time) - (index ? 0 : 2), y(before.value), x(time), y(value)], "line-1", 1.5);
  });
  if (lane.expected !== null) plot.note(`dashed: expected ${fixed(lane.expected, 2)}`, lane, "line-2");
}

// Everything that is read from the monitor's status: the tiles and the tables.

import { byId, element, setChildren, setTable } from "./dom.js";
import { brief, bytes, chance, count, duration, fixed, NONE, percent, rate, time } from "./format.js";
import { recentFaults } from "./state.js";

const RECENT_SECONDS = 10, RATE_SECONDS = 2, BEHIND_SECONDS = 0.25;
const LOSSES = {
  commands: "Commands",
  records: "Records",
  verdictLines: "Verdict lines",
  logLines: "Log lines",
  reports: "Reports",
  traces: "Waveforms",
};

const sum = values => values.reduce((total, value) => total + value, 0);
const shotsOf = status => status.decoded + status.terminated;
const quietIfZero = (text, value) => ({ text, look: value ? "" : "quiet" });
const loss = value => ({ text: count(value), look: value ? "warn" : "quiet" });

function bar(fraction) {
  const made = element("div", "bar");
  made.style.width = fraction > 0 ? `max(2px, ${(100 * fraction).toFixed(1)}%)` : "0";
  return made;
}

// The ends of the track are −1 and +1.
function gauge(level) {
  const dot = element("div", "");
  dot.style.left = `${(50 + 50 * Math.max(-1.3, Math.min(1.3, level))).toFixed(1)}%`;
  return element("div", "gauge", ...(level === null ? [] : [dot]));
}

export class Panels {
  #history = [];

  clear() {
    this.#history = [];
    document.querySelectorAll("table").forEach(table => table.replaceChildren());
  }

  update(monitor, skipped) {
    const { status } = monitor;
    if (status && status.time !== this.#history.at(-1)?.time) {
      this.#history = [...this.#history.filter(earlier => status.time - earlier.time <= RECENT_SECONDS), status];
    }
    this.#tiles(monitor);
    if (!status) return;
    showTerminations(status);
    showCorrections(status);
    showChannels(status);
    showLatency(status);
    showLink(status);
    showFaults(status);
    setTable("losses", ["Lost", "Count"], [
      ...Object.entries(LOSSES).map(([key, name]) => [name, loss(status.losses[key])]),
      ["Events, to watch", quietIfZero(count(monitor.missedEvents), monitor.missedEvents)],
      ["Items, to this page", quietIfZero(count(skipped), skipped)],
    ]);
  }

  #tiles(monitor) {
    const names = ["Yield", "Shots", "Ticks", "Latency, p99", "Backlog", "Losses"];
    const values = monitor.status ? this.#summary(monitor) : [];
    if (monitor.status?.corrections) {
      names.splice(2, 0, "Corrections", "Logical error");
      values.splice(2, 0, ...correctionTiles(monitor.status));
    }
    setChildren(byId("tiles"), names.map((name, index) => {
      const [value, note, warn] = values[index] ?? [NONE, NONE];
      const lines = [element("p", "", name), element("strong", "", value), element("p", "", note)];
      return element("div", warn ? "tile warn" : "tile", ...lines);
    }));
  }

  #summary({ status, isUp }) {
    const { latency, link } = status;
    const [oldest] = this.#history;
    const lost = sum(Object.values(status.losses));
    const earlier = this.#history.findLast(({ time }) => status.time - time >= RATE_SECONDS) ?? oldest;
    const speed = total => rate(isUp ? (total(status) - total(earlier)) / (status.time - earlier.time) : NaN);
    const passed = status.marked ? `${count(status.marked)} marked` : `${count(status.decoded)} decoded`;
    const recentYield = (status.decoded - oldest.decoded) / (shotsOf(status) - shotsOf(oldest));
    const recent = `${percent(recentYield)} in the last ${Math.ceil(status.time - oldest.time)} s`;
    return [
      [percent(status.decoded / shotsOf(status)), isUp && recentYield >= 0 ? recent : "decoded, of all shots"],
      [count(shotsOf(status)), speed(shotsOf) === NONE ? passed : `${speed(shotsOf)}, ${passed}`],
      [speed(({ ticks }) => ticks), `${bytes(status.bytes)} received`],
      latency.count ? [time(latency.p99), `median ${time(latency.p50)}`] : [NONE, "no command yet"],
      [time(link.backlog), `longest ${time(link.maxBacklog)}`, link.backlog > BEHIND_SECONDS],
      [count(lost), lost ? "see Link and losses" : "none in the monitor", lost > 0],
    ];
  }
}

function correctionTiles({ corrections, decoded }) {
  const { total, pulses, framed, logicalErrors } = corrections;
  return [
    [count(total), pulses ? `${count(pulses)} pulses reported` : `${count(framed)} with a frame`],
    logicalErrors === null ? [NONE, "not predicted"] : [chance(logicalErrors / decoded), "predicted, a shot"],
  ];
}

function showCorrections(status) {
  if (!status.corrections) return;
  const counts = Object.entries(status.corrections.commands).sort(), shots = shotsOf(status);
  const most = Math.max(...counts.map(([, value]) => value));
  setTable("corrections", ["Correction", "", "Sent", "A shot"], counts.map(([name, value]) => [
    quietIfZero(name, value), bar(value / most), quietIfZero(count(value), value),
    quietIfZero(value ? brief(value / shots) : NONE, value),
  ]));
}

function showTerminations(status) {
  const rows = (counts, whole) => counts.map(([name, value]) => [
    quietIfZero(name, value), bar(value / Math.max(...counts.map(([, other]) => other))),
    quietIfZero(count(value), value), quietIfZero(value ? percent(value / whole) : NONE, value),
  ]);
  setTable("reasons", ["Reason", "", "Shots", "Of all"], rows(Object.entries(status.reasons), shotsOf(status)));
  if (status.corrections) return;
  const syndromes = Object.entries(status.syndromes).sort();
  setTable("syndromes", ["Syndrome", "", "Shots", "Settled"], rows(syndromes, 1).map((row, index) => {
    const settled = status.settled[syndromes[index][0]] ?? 0;
    return row.with(3, quietIfZero(count(settled), settled));
  }));
}

function showChannels(status) {
  const recent = recentFaults(status);
  const headers = ["Channel", "−1 … +1", "Level", "Noise, rms", "Clipped"];
  setTable("channels", headers, status.channels.map(({ name, mean, noise, clipped }) => [
    { text: name, look: recent.some(fault => fault.name.includes(name)) ? "warn" : "" },
    gauge(mean), fixed(mean, 2), fixed(noise, 2), quietIfZero(percent(clipped), clipped),
  ]));
}

function showLatency({ latency }) {
  const { p50, p90, p99, p999, max } = latency;
  const rows = Object.entries({ median: p50, p90, p99, "p99.9": p999, max });
  setTable("latency", ["Percentile", "Log, 0.1 µs to 1 s", "Time"],
    rows.map(([name, value]) => [name, bar(Math.min(1, Math.log10(value / 1e-7) / 7)), latency.count ? time(value) : NONE]));
}

function showLink({ link, recording, runtime }) {
  const connected = is => (is ? "connected" : { text: "no rig", look: "warn" });
  setTable("link", ["Link", link.engine ?? ""], [
    ["Samples", connected(link.sender)],
    ["Commands", connected(link.receiver)],
    ["Dropped peers", loss(link.droppedPeers)],
    ["Backlog", `${time(link.backlog)}, ${bytes(link.backlogBytes)}`],
    ["Busy", percent(link.busy)],
    ["Memory", bytes(runtime.memoryBytes)],
    ["Collections", `${count(runtime.collections)}, ${time(runtime.paused)}`],
    ["Recording", recording ? `${recording.path}, ${bytes(recording.bytes)}` : quietIfZero("off", 0)],
  ]);
}

function showFaults(status) {
  if (!status.faults.length) return setTable("faults", [], [[quietIfZero("None since the start.", 0)]]);

  // By name, so that rows keep their places while faults repeat.
  const recent = recentFaults(status);
  const faults = status.faults
    .toSorted((one, other) => recent.includes(other) - recent.includes(one) || one.name.localeCompare(other.name));
  setTable("faults", ["Fault", "Count", "Last", "What happened, and what to do"], faults.map(fault => [
    { text: fault.name, look: recent.includes(fault) ? "warn" : "" },
    count(fault.count), `${duration(status.time - fault.time)} ago`, fault.message ?? "",
  ]));
}

// The header: whether the monitor is alive and healthy, in one word and one sentence.

import { byId, setText } from "./dom.js";
import { clock, duration } from "./format.js";

const RECENT_SECONDS = 10;
const LAMPS = {
  healthy: ["●", "Healthy"],
  waiting: ["○", "No samples"],
  fault: ["▲", "Fault"],
  stopped: ["■", "Stopped"],
  absent: ["○", "No monitor"],
  lost: ["✕", "Monitor lost"],
  offline: ["✕", "Page offline"],
};

/** The faults that make the monitor unhealthy now. */
export const recentFaults = status => status.faults.filter(fault => status.time - fault.time < RECENT_SECONDS);

// The commonest, since the latest may change faster than it can be read.
function describeFaults(status) {
  const [fault, ...others] = recentFaults(status).sort((one, other) => other.count - one.count);
  return fault ? `${fault.name}${others.length ? `, and ${others.length} more under Faults` : ""}: ${fault.message}`
    : `The last shots did not show the code (${status.evidence?.cause}), and the next will be terminated until they do.`;
}

function stateOf({ source, status, silence, isUp }) {
  const silent = `Nothing has come from ${source}`;
  if (!status) return ["absent", `${silent}. Start “syndrome-monitor run”, or give watch the monitor's configuration.`];
  if (status.state === "stopped") return ["stopped", `It stopped at ${clock(status.started + status.time)}, with these counts.`];
  if (!isUp) return ["lost", `${silent} for ${duration(silence)}. The values below are old. The page recovers by itself.`];
  if (!status.healthy) return ["fault", describeFaults(status)];
  if (status.state !== "running") {
    const rig = status.link.sender ? "The rig is connected but silent." : "No rig is connected.";
    return ["waiting", `The monitor is ready. ${rig}`];
  }
  return status.link.receiver ? ["healthy", "Samples are arriving, and there has been no fault in the last 10 s."]
    : ["fault", "Samples are arriving, but no rig is connected to take the commands."];
}

function show(state, detail) {
  const [symbol, word] = LAMPS[state];
  document.body.dataset.state = state;
  document.body.classList.toggle("stale", state === "lost" || state === "offline" || state === "absent");
  document.title = `${symbol} ${word} · Syndrome Monitor`;
  setText("state-symbol", symbol);
  setText("state", word);
  setText("state-detail", detail);
  byId("state-detail").title = detail;
}

export function showState(monitor) {
  const { status, restarts } = monitor;
  show(...stateOf(monitor));
  if (!status) return setText("run", monitor.source);
  const began = `${restarts ? "restarted" : "started"} ${clock(status.started)}`;
  setText("run", [began, `ran ${duration(status.time)}`, status.codeName, status.detector].filter(Boolean).join(" · "));
}

export function showOffline() {
  show("offline", "“syndrome-monitor watch” does not answer, so nothing is known of the monitor. The page recovers by itself.");
}

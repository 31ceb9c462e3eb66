// The list of terminated shots, and the trace of one of them. However fast they come, the list changes only every two
// seconds, and never under the pointer or while a shot is chosen.

import { byId, element, setText } from "./dom.js";
import { clock, count, percent, shortShot, time, timeUnit } from "./format.js";
import { lanesOf, Plot, ticks } from "./plot.js";

const KEPT = 40, REFRESH_MILLISECONDS = 2000;

const reasonOf = ({ kind, syndrome, cause }) => `${kind}${syndrome ? ` ${syndrome}` : ""}${cause ? `: ${cause}` : ""}`;

// Under the "track" policy, a series may already lie below its threshold when another one crosses.
function crossingsOf({ kind, syndrome }, { series, mark }) {
  const crossed = { C12: ["Z", "Y"].includes(syndrome), C34: ["X", "Y"].includes(syndrome), "P(code)": kind === "syndrome" };
  return series.map(({ name }, row) => (crossed[name] ? Number(mark.values?.[row]) : NaN));
}

export class Shots {
  #list = byId("shots");
  #frame = byId("shots-frame");
  #filter = byId("filter");
  #byKind = new Map();
  #shown = null;
  #held = false;
  #pointedAt = false;
  #refreshedAt = -Infinity;
  #changed = true;
  #started = 0;
  #samplePeriod = NaN;

  constructor() {
    this.#frame.addEventListener("pointerenter", () => this.#point(true));
    this.#frame.addEventListener("pointerleave", () => this.#point(false));
    this.#list.addEventListener("focusin", () => this.#hold(true));
    this.#filter.addEventListener("change", () => this.#refresh());
    byId("hold").addEventListener("click", () => {
      this.#hold(!this.#held);
      if (!this.#held) this.#refresh();
    });
  }

  clear() {
    this.#byKind.clear();
    this.#filter.length = 1;
    this.#samplePeriod = NaN;
    this.#hold(false);
    this.#refresh();
    this.#refreshedAt = -Infinity;
  }

  /** Takes a listing, or a sweep for its sample period alone. */
  add(item) {
    this.#samplePeriod = item.trace?.samplePeriod ?? this.#samplePeriod;
    const kind = item.outcome?.kind;
    if (kind === undefined) return;
    if (!this.#byKind.has(kind)) this.#filter.add(new Option(kind));
    this.#byKind.set(kind, [item, ...this.#byKind.get(kind) ?? []].slice(0, KEPT));
    this.#changed = true;
  }

  update(status) {
    this.#started = status?.started;
    const due = !this.#shown || performance.now() - this.#refreshedAt >= REFRESH_MILLISECONDS;
    if (this.#changed && due && !this.#held && !(this.#pointedAt && this.#shown)) this.#refresh();
  }

  draw() {
    const plot = new Plot(byId("trace")), { outcome, trace } = this.#shown ?? {};
    if (!trace) return plot.notice(outcome ? "The monitor sent no trace of this shot." : "No shot has been terminated yet.");
    const tick = Number(outcome.tick), last = trace.first + (trace.series[0].values.length - 1) * trace.stride;

    // A verdict long after the last traced tick, as on parity, would squeeze the trace into a corner.
    const span = Math.max(last - trace.first, 8 * trace.stride), near = tick >= trace.first && tick <= trace.first + 2 * span;
    const end = trace.first + 1.03 * Math.max(span, near ? tick - trace.first : 0);
    const x = at => plot.left + plot.width * (at - trace.first) / (end - trace.first);
    const [size, unit] = timeUnit((end - trace.first) * trace.samplePeriod), perTick = trace.samplePeriod / size;
    const origin = near && trace.first > 10 * span ? tick : 0;
    plot.frame(lanesOf([trace]), `Time ${origin ? "from the mark" : "in the shot"} (${unit})`);
    const [from, to] = [trace.first, end].map(at => (at - origin) * perTick);
    ticks(from, to, to - from, plot.width / 60).forEach(value => plot.timeTick(x(origin + value / perTick), value));
    plot.curves(trace, point => x(trace.first + point * trace.stride));
    if (outcome.errorTick !== null && Number(outcome.errorTick) >= trace.first) {
      const at = x(Number(outcome.errorTick));
      plot.line([at, plot.top, at, plot.bottom], "faint", 1, [2, 3]);
    }
    plot.mark(x(tick), reasonOf(outcome), crossingsOf(outcome, trace));
    plot.legend();
  }

  #point(pointedAt) {
    this.#pointedAt = pointedAt;
    this.#explain();
  }

  #hold(held) {
    this.#held = byId("hold").classList.toggle("on", held);
    setText("hold", held ? "Follow" : "Hold");
    this.#explain();
  }

  #explain() {
    setText("shots-note", this.#held ? "Held. Press Follow for newer shots."
      : this.#pointedAt ? "Held under the pointer. Click a shot for its trace."
      : "Above about 10 a second, only some are listed.");
  }

  #refresh() {
    const kind = this.#filter.value, all = kind ? this.#byKind.get(kind) : [...this.#byKind.values()].flat();
    const items = all.toSorted((one, other) => other.outcome.time - one.outcome.time).slice(0, KEPT);
    this.#list.replaceChildren(...items.map(item => this.#row(item)));
    this.#frame.scrollTop = 0;
    [this.#changed, this.#refreshedAt] = [false, performance.now()];
    const first = Math.max(0, items.findIndex(item => item.trace));
    this.#show(items[first], this.#list.children[first]);
  }

  #row(item) {
    const { outcome, trace } = item;
    const row = element("button", trace ? "traced" : "quiet",
      element("span", "", shortShot(outcome.shot)), element("span", "", reasonOf(outcome)),
      element("span", "", time(outcome.tick * this.#samplePeriod)), element("span", "quiet", clock(this.#started + outcome.time)));
    row.addEventListener("click", () => {
      this.#hold(true);
      this.#show(item, row);
    });
    return row;
  }

  #show(item, row) {
    this.#list.querySelector("[aria-current]")?.removeAttribute("aria-current");
    row?.setAttribute("aria-current", "true");
    this.#shown = item;
    setText("detail-title", item ? `Shot ${item.outcome.shot}` : "Trace");
    setText("detail-text", item ? this.#describe(item.outcome) : "");
    this.draw();
  }

  #describe(outcome) {
    const at = tick => `tick ${count(BigInt(tick))}${this.#samplePeriod ? ` (${time(tick * this.#samplePeriod)})` : ""}`;
    const what = outcome.kind === "alarm" ? `Alarm ${outcome.syndrome}` : `Terminated for ${reasonOf(outcome)}`;
    return [
      `${what}${outcome.channel ? ` on ${outcome.channel}` : ""} at ${at(outcome.tick)}.`,
      outcome.kind === "alarm" && "The shot went on.",
      outcome.probability !== null && `Probability ${percent(outcome.probability)}.`,
      outcome.errorTick !== null && `The error is put at ${at(outcome.errorTick)}, the dotted line.`,
      outcome.latency !== null && `Latency ${time(outcome.latency)}.`,
      outcome.remedy,
    ].filter(Boolean).join(" ");
  }
}

// The list of terminated and corrected shots. However fast they come, it changes only every two seconds, and never under the
// pointer or while a shot is chosen.

import { byId, element, setText } from "./dom.js";
import { clock, shortShot, time } from "./format.js";
import { describeShot, drawShot, reasonOf } from "./shot.js";

const KEPT = 40, REFRESH_MILLISECONDS = 2000;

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

  /** Takes a listed shot, or a piece of the scrolling plot for its sample period alone. */
  add(item) {
    this.#samplePeriod = item.waveform?.samplePeriod ?? this.#samplePeriod;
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
    drawShot(this.#shown ?? {});
  }

  #point(pointedAt) {
    this.#pointedAt = pointedAt;
    this.#showNote();
  }

  #hold(held) {
    this.#held = byId("hold").classList.toggle("on", held);
    setText("hold", held ? "Follow" : "Hold");
    this.#showNote();
  }

  #showNote() {
    if (this.#held) setText("shots-note", "Held. Press Follow for newer shots.");
    else if (this.#pointedAt) setText("shots-note", "Held under the pointer. Click a shot for its waveform.");
    else setText("shots-note", "Above about 10 a second, only some are listed.");
  }

  #refresh() {
    const kind = this.#filter.value, all = kind ? this.#byKind.get(kind) : [...this.#byKind.values()].flat();
    const items = all.toSorted((one, other) => other.outcome.time - one.outcome.time).slice(0, KEPT);
    this.#list.replaceChildren(...items.map(item => this.#row(item)));
    this.#frame.scrollTop = 0;
    this.#changed = false;
    this.#refreshedAt = performance.now();
    const first = Math.max(0, items.findIndex(item => item.waveform));
    this.#show(items[first], this.#list.children[first]);
  }

  #row(item) {
    const { outcome, waveform } = item;
    const row = element("button", waveform ? "has-waveform" : "quiet",
      element("span", "", shortShot(outcome.shot)),
      element("span", "", reasonOf(outcome)),
      element("span", "", time(outcome.tick * this.#samplePeriod)),
      element("span", "quiet", clock(this.#started + outcome.time)));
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
    setText("detail-title", item ? `Shot ${item.outcome.shot}` : "Waveform");
    setText("detail-text", item ? describeShot(item, this.#samplePeriod) : "");
    this.draw();
  }
}

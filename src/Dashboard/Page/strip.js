// The scrolling plot. Shots come far faster than eyes follow, so a tape runs at a steady speed, and whenever it needs
// more, the newest shot is added to it, whatever its verdict.

import { byId, setText } from "./dom.js";
import { clamp, shortShot, time, timeUnit } from "./format.js";
import { Plot } from "./plot.js";
import { lanesOf, ticks } from "./scales.js";
import { frameOf, isCorrection } from "./wording.js";

const MAX_PIECE_POINTS = 1024, TAPE_POINTS = 2000;
const PIXELS_PER_SECOND = 117, FRAME_MILLISECONDS = 30;
const GAP_PIXELS = 13, NAME_ROW_PIXELS = 14, TICK_PIXELS = 40;

// Short shots are stretched until the longest is this wide, which leaves room for times on its axis.
const SHOT_PIXELS = 240, MIN_PIXELS_PER_POINT = 0.9, MAX_PIXELS_PER_POINT = 8;
const stepwise = matchMedia("(prefers-reduced-motion: reduce)");

const pointsOf = piece => piece.series[0].values.length;
const isSame = (one, other) => ["tick", "kind", "correction"].every(key => one[key] === other[key]);
const endOf = piece => piece.start + pointsOf(piece);

export class Strip {
  #canvas = byId("strip");
  #tape = [];
  #newest = null;
  #head = 0;
  #lanes = null;
  #longestPoints = 1;
  #paused = false;
  #movedAt = 0;

  constructor() {
    const button = byId("pause");
    button.addEventListener("click", () => {
      this.#paused = button.classList.toggle("on");
      setText("pause", this.#paused ? "Resume" : "Pause");
    });
    requestAnimationFrame(now => this.#animate(now));
  }

  get #pixelsPerPoint() {
    return clamp(SHOT_PIXELS / this.#longestPoints, MIN_PIXELS_PER_POINT, MAX_PIXELS_PER_POINT);
  }

  clear() {
    this.#tape = [];
    this.#newest = null;
    this.#head = 0;
    this.#lanes = null;
    this.#longestPoints = 1;
    this.draw();
  }

  /** Pieces from before the page was opened go straight onto the tape, so that it does not start empty. */
  add({ waveform, marks }, isPast) {
    const last = this.#newest;
    const follows = last?.shot === waveform.shot && last.first + pointsOf(last) * last.stride === waveform.first;
    if (follows && pointsOf(last) < MAX_PIECE_POINTS) {
      last.series.forEach((series, row) => series.values.push(...waveform.series[row]?.values ?? []));
      last.marks.push(...marks.filter(mark => !last.marks.some(known => isSame(known, mark))));
      if (last === this.#tape.at(-1)) this.#lanes = null;
    } else {
      this.#newest = { ...waveform, marks };
    }
    this.#longestPoints = Math.max(this.#longestPoints, pointsOf(this.#newest));
    if (isPast) {
      if (this.#newest !== this.#tape.at(-1)) this.#appendNewest();
      this.#head = endOf(this.#newest) - 1;
    }
  }

  draw() {
    const last = this.#tape.at(-1);
    if (!last) return new Plot(this.#canvas).notice("No shot has come yet.");
    this.#lanes ??= lanesOf(this.#tape);
    const plot = new Plot(this.#canvas, { headroom: NAME_ROW_PIXELS, lanes: this.#lanes.length });
    const scale = this.#pixelsPerPoint;
    const from = Math.max(0, this.#head - plot.width / scale);
    const [unit, unitName] = timeUnit(100 / scale * last.stride * last.samplePeriod);
    plot.frame(this.#lanes, `Time in the shot (${unitName})`);
    const placed = this.#tape.filter(piece => endOf(piece) > from)
      .map(piece => [piece, point => plot.left + (piece.start + point - from) * scale]);
    placed.forEach(([piece, x]) => this.#drawPiece(plot, piece, x, unit));
    placed.forEach(([piece, x]) => this.#drawMarks(plot, piece, x));
    plot.legend();
  }

  #drawPiece(plot, piece, x, unit) {
    const points = Math.min(pointsOf(piece), Math.ceil(this.#head - piece.start));
    if (points <= 0) return;
    plot.curves({ series: piece.series.map(({ values }) => ({ values: values.slice(0, points) })) }, x);
    if (x(0) >= plot.left) plot.line([x(0), 3, x(0), plot.bottom], "faint", 0.5);

    // Deep into a long shot, the numbers would be too long for the axis, so they count from the piece's start.
    const perPoint = piece.stride * piece.samplePeriod / unit;
    const first = piece.first * piece.samplePeriod / unit;
    const deep = first > 10 * MAX_PIECE_POINTS * perPoint;
    const origin = deep ? 0 : first;
    for (const tick of this.#timeTicks(origin, pointsOf(piece), perPoint)) {
      const point = (tick - origin) / perPoint;
      if (point <= points + 1) plot.timeTick(x(point), tick);
    }
    const name = `shot ${shortShot(piece.shot)}${deep ? `, from about ${time(first * unit)}` : ""}`;
    const at = Math.max(plot.left, x(0)) + 4;
    const room = Math.min(plot.right, x(pointsOf(piece))) - at;
    const decode = piece.marks.find(({ kind }) => kind === "decode");
    const fitting = [decode && `${name}, ${frameOf(decode)}`, name].find(text => text && plot.pen.measureText(text).width < room);
    if (fitting) plot.text(fitting, at, 9, "left");
  }

  // Round times, clear of the next piece. The line at a shot's start is its time 0, which needs no label.
  #timeTicks(origin, points, perPoint) {
    const perPixel = perPoint / this.#pixelsPerPoint;
    const end = origin + points * perPoint;
    return ticks(origin + GAP_PIXELS * perPixel, end, TICK_PIXELS * perPixel, 1);
  }

  // A termination after the piece's end, as in the readout, is marked at the end, with its time.
  #drawMarks(plot, piece, x) {
    const pointOf = tick => (tick - piece.first) / piece.stride;
    const reached = piece.marks.filter(mark => isCorrection(mark) && piece.start + pointOf(mark.tick) <= this.#head + 1);
    plot.corrections(reached, tick => x(pointOf(tick)));
    for (const mark of piece.marks.filter(other => !isCorrection(other) && other.kind !== "decode")) {
      const point = pointOf(mark.tick);
      const shownAt = Math.min(point, pointsOf(piece));
      if (piece.start + shownAt > this.#head + 1) continue;
      const name = mark.syndrome ?? mark.kind;
      if (point > shownAt + 1) plot.mark(x(shownAt), `${name} at ${time(mark.tick * piece.samplePeriod)}`, { flip: true });
      else plot.mark(x(shownAt), name);
    }
  }

  #appendNewest() {
    const last = this.#tape.at(-1);
    this.#newest.start = last ? endOf(last) + GAP_PIXELS / this.#pixelsPerPoint : 0;
    this.#tape = [...this.#tape.filter(piece => endOf(piece) > this.#head - TAPE_POINTS), this.#newest];
    this.#lanes = null;
  }

  #animate(now) {
    requestAnimationFrame(next => this.#animate(next));
    const elapsed = now - this.#movedAt;
    if (elapsed < (stepwise.matches ? 1000 : FRAME_MILLISECONDS)) return;
    this.#movedAt = now;
    if (this.#paused || !this.#newest) return;

    const wanted = this.#head + PIXELS_PER_SECOND / this.#pixelsPerPoint * Math.min(elapsed, 1000) / 1000;
    const last = this.#tape.at(-1);
    if (last !== this.#newest && (!last || wanted >= endOf(last))) this.#appendNewest();
    const end = endOf(this.#tape.at(-1));
    if (this.#head < end) {
      this.#head = Math.min(wanted, end);
      this.draw();
    }
  }
}

// The scrolling plot. Shots come far faster than eyes follow, so a tape runs at a steady speed, and whenever it needs
// more, the newest shot is added to it, whatever its verdict.

import { byId, setText } from "./dom.js";
import { shortShot, time, timeUnit } from "./format.js";
import { isProbability, lanesOf, Plot, ticks } from "./plot.js";

const PIXELS_PER_POINT = 0.9, POINTS_PER_SECOND = 130, GAP_POINTS = 14, MAX_PIECE_POINTS = 1024, TAPE_POINTS = 2000;
const FRAME_MILLISECONDS = 30, NAME_ROW_PIXELS = 14;
const stepwise = matchMedia("(prefers-reduced-motion: reduce)");

const pointsOf = piece => piece.series[0].values.length;
const endOf = piece => piece.start + pointsOf(piece);

export class Strip {
  #canvas = byId("strip");
  #tape = [];
  #newest = null;
  #head = 0;
  #lanes = null;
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

  clear() {
    [this.#tape, this.#newest, this.#head, this.#lanes] = [[], null, 0, null];
    this.draw();
  }

  /** Sweeps from before the page was opened go straight onto the tape, so that it does not start empty. */
  add({ trace, marks }, isPast) {
    const last = this.#newest;
    const follows = last?.shot === trace.shot && last.first + pointsOf(last) * last.stride === trace.first;
    if (follows && pointsOf(last) < MAX_PIECE_POINTS) {
      last.series.forEach((series, row) => series.values.push(...trace.series[row]?.values ?? []));
      last.marks.push(...marks);
      if (last === this.#tape.at(-1)) this.#lanes = null;
    } else {
      this.#newest = { ...trace, marks };
    }
    if (isPast) {
      if (this.#newest !== this.#tape.at(-1)) this.#splice();
      this.#head = endOf(this.#newest) - 1;
    }
  }

  draw() {
    const plot = new Plot(this.#canvas, NAME_ROW_PIXELS), last = this.#tape.at(-1);
    if (!last) return plot.notice("No shot has come yet.");
    const from = Math.max(0, this.#head - plot.width / PIXELS_PER_POINT);
    const secondsPerPoint = last.stride * last.samplePeriod, unit = timeUnit(100 * secondsPerPoint);
    plot.frame(this.#lanes ??= lanesOf(this.#tape), `Time in the shot (${unit[1]})`);
    const placed = this.#tape.filter(piece => endOf(piece) > from)
      .map(piece => [piece, point => plot.left + (piece.start + point - from) * PIXELS_PER_POINT]);
    placed.forEach(([piece, x]) => this.#drawPiece(plot, piece, x, unit[0]));
    for (const [piece, x] of placed) {
      for (const mark of piece.marks) {
        const point = (mark.tick - piece.first) / piece.stride;
        if (piece.start + point <= this.#head + 1) plot.mark(x(point), mark.syndrome ?? mark.kind);
      }
    }
    plot.legend();
  }

  #drawPiece(plot, piece, x, unit) {
    const points = Math.min(pointsOf(piece), Math.ceil(this.#head - piece.start));
    if (points <= 0) return;
    const perPoint = piece.stride * piece.samplePeriod / unit, first = piece.first * piece.samplePeriod / unit;
    plot.curves({ series: piece.series.map(({ values }) => ({ values: values.slice(0, points) })) }, x);
    if (x(0) >= plot.left) plot.line([x(0), 3, x(0), plot.bottom], "faint", 0.5);

    // Deep into a long shot, the numbers would be too long for the axis, so they count from the piece's start.
    const deep = first > 10 * MAX_PIECE_POINTS * perPoint, origin = deep ? 0 : first;
    for (const tick of ticks(origin, origin + Math.max(0, Math.min(points, pointsOf(piece) - 16)) * perPoint, 45 * perPoint, 1)) {
      plot.timeTick(x((tick - origin) / perPoint), tick);
    }
    const name = `shot ${shortShot(piece.shot)}${deep ? `, from about ${time(first * unit)}` : ""}`;
    const at = Math.max(plot.left, x(0)) + 4;
    const room = Math.min(plot.right, x(pointsOf(piece))) - at;
    if (plot.pen.measureText(name).width < room) plot.text(name, at, 9, "left");
  }

  #splice() {
    const last = this.#tape.at(-1);
    this.#newest.start = last ? endOf(last) + GAP_POINTS : 0;
    this.#tape = [...this.#tape.filter(piece => endOf(piece) > this.#head - TAPE_POINTS), this.#newest];
    this.#lanes = null;
    setText("strip-title", isProbability(this.#newest.series[0]) ? "Subspace probabilities" : "Correlators");
  }

  #animate(now) {
    requestAnimationFrame(next => this.#animate(next));
    const elapsed = now - this.#movedAt;
    if (elapsed < (stepwise.matches ? 1000 : FRAME_MILLISECONDS)) return;
    this.#movedAt = now;
    if (this.#paused || !this.#newest) return;

    const wanted = this.#head + POINTS_PER_SECOND * Math.min(elapsed, 1000) / 1000;
    const last = this.#tape.at(-1);
    if (last !== this.#newest && (!last || wanted >= endOf(last))) this.#splice();
    const end = endOf(this.#tape.at(-1));
    if (this.#head < end) {
      this.#head = Math.min(wanted, end);
      this.draw();
    }
  }
}

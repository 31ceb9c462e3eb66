// Numbers for people to read: three digits and a fitting unit.

export const NONE = "–";

const TIMES = [[1, "s"], [1e-3, "ms"], [1e-6, "µs"], [1e-9, "ns"]];
const rounded = value => Number(value.toPrecision(3));
const minus = text => text.replace("-", "−");

function unitOf(value, units) {
  return units.find(([size]) => (value === 0 ? size === 1 : Math.abs(rounded(value)) >= size)) ?? units.at(-1);
}

function scaled(value, units) {
  if (!Number.isFinite(value)) return NONE;
  const [size, name] = unitOf(value, units);
  return `${rounded(value / size)} ${name}`;
}

/** The size in seconds and the name of the unit that suits a time. */
export const timeUnit = seconds => unitOf(seconds, TIMES);
export const time = seconds => scaled(seconds, TIMES);
export const bytes = value => scaled(value, [[1e9, "GB"], [1e6, "MB"], [1e3, "kB"], [1, "B"]]);
export const rate = value => scaled(value, [[1e9, "G/s"], [1e6, "M/s"], [1e3, "k/s"], [1, "/s"]]).replace(" /", "/");
export const count = value => value.toLocaleString("en-US");
export const fixed = (value, digits) => (Number.isFinite(value) ? minus(value.toFixed(digits)) : NONE);
export const label = value => minus(String(Number(value.toPrecision(12))));
export const shortShot = digits => (digits.length > 9 ? `…${digits.slice(-7)}` : digits);
export const clock = unixSeconds => new Date(unixSeconds * 1000).toLocaleTimeString("en-GB");

/** With as many digits as it takes for a rare event to be neither 0% nor 100%. */
export function percent(fraction) {
  if (!Number.isFinite(fraction)) return NONE;
  const edge = 100 * Math.min(fraction, 1 - fraction);
  return `${(100 * fraction).toFixed(edge > 0 ? Math.min(8, Math.max(1, 1 - Math.floor(Math.log10(edge)))) : 0)}%`;
}

export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds)), minutes = Math.floor(whole / 60);
  return whole < 120 ? `${whole} s` : minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

// Numbers for people to read: three digits and a fitting unit.

export const NONE = "–";

export const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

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
  const decimals = edge > 0 ? clamp(1 - Math.floor(Math.log10(edge)), 1, 8) : 0;
  return `${(100 * fraction).toFixed(decimals)}%`;
}

/** Two digits, with an exponent if it is small. */
export function brief(value) {
  if (!Number.isFinite(value)) return NONE;
  return minus(value > 0 && value < 1e-3 ? value.toExponential(1) : String(Number(value.toPrecision(2))));
}

export const chance = probability => (probability < 1e-4 ? brief(probability) : percent(probability));

export function duration(seconds) {
  const whole = Math.max(0, Math.floor(seconds));
  if (whole < 120) return `${whole} s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 120 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

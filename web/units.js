// Figures as people read them.

/** @param {number} value */
const rounded = (value) => String(Number(value.toPrecision(3)));

/** @param {number} ma */
export function current(ma) {
  return ma >= 1000 ? `${rounded(ma / 1000)} A` : `${Math.round(ma)} mA`;
}

/** @param {number} watts */
export function power(watts) {
  return `${rounded(watts)} W`;
}

/** @param {number} share */
export function percent(share) {
  return `${Math.round(share * 100)}%`;
}

/** @type {[string, number][]} */
const TIME_UNITS = [
  ["d", 86400000],
  ["h", 3600000],
  ["min", 60000],
  ["s", 1000],
  ["ms", 1],
];

/** @param {number} ms */
export function duration(ms) {
  const [unit, size] = TIME_UNITS.find(([, each]) => ms >= each) ?? ["ms", 1];
  return `${rounded(ms / size)} ${unit}`;
}

/**
 * Of a time as ledd takes it: "500", "1.5s" or "1h30m".
 * @param {string} text
 */
export function toMilliseconds(text) {
  let total = 0;
  for (const [, number, unit] of text.toLowerCase().matchAll(/([\d.]+)\s*([a-z]*)/g)) {
    const inMs = unit === "" || unit.startsWith("ms") || unit.startsWith("milli");
    const size = inMs ? 1 : TIME_UNITS.find(([name]) => name[0] === unit[0])?.[1];
    total += Number(number) * (size ?? 1);
  }
  return total;
}

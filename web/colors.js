// Colours, between ledd's words, the sliders and the screen.

/** @param {number[]} levels Each 0 to 255. */
export function toHex(levels) {
  return `#${levels.map((level) => Math.round(level).toString(16).padStart(2, "0")).join("")}`;
}

/** @param {string} hex */
export function toLevels(hex) {
  return (hex.match(/[0-9a-f]{2}/gi) ?? []).map((pair) => parseInt(pair, 16));
}

/**
 * At full value: the brightness has its own slider.
 * @param {number} hue In degrees.
 * @param {number} saturation 0 to 1.
 */
export function fromHue(hue, saturation) {
  const level = (/** @type {number} */ offset) => {
    const sector = (offset + hue / 60) % 6;
    return 255 * (1 - saturation * Math.max(0, Math.min(sector, 4 - sector, 1)));
  };
  return toHex([level(5), level(3), level(1)]);
}

/** @param {string} hex */
export function toHue(hex) {
  const [red, green, blue] = toLevels(hex);
  const high = Math.max(red, green, blue);
  const spread = high - Math.min(red, green, blue);
  if (!spread) return null;
  let sector = 4 + (red - green) / spread;
  if (high === red) sector = 6 + (green - blue) / spread;
  else if (high === green) sector = 2 + (blue - red) / spread;
  return { hue: (sector * 60) % 360, saturation: spread / high };
}

/**
 * Roughly how a white looks. Only for the screen: the daemon works out the real one.
 * @param {number} kelvin
 */
export function fromKelvin(kelvin) {
  const warmth = Math.min(1, (1 / kelvin - 1 / 6500) / (1 / 1500 - 1 / 6500));
  return warmth > 0
    ? toHex([255, 255 - 135 * warmth, 255 * (1 - warmth) ** 1.5])
    : toHex([255 + 430 * warmth, 255 + 260 * warmth, 255]);
}

const cssParser = /** @type {CanvasRenderingContext2D} */ (
  document.createElement("canvas").getContext("2d")
);

/**
 * #rrggbb for a colour as ledd takes it; white if the browser cannot tell.
 * @param {string} text
 */
export function toScreenColor(text) {
  if (/^\d+\s*k$/i.test(text)) return fromKelvin(parseInt(text));
  if (/^#?[0-9a-f]{6}([0-9a-f]{2})?$/i.test(text)) return toHex(toLevels(text).slice(0, 3));
  cssParser.fillStyle = "#ffffff";
  cssParser.fillStyle = text === "off" ? "black" : text;
  return String(cssParser.fillStyle);
}

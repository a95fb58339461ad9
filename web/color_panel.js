// Picking a colour or a warmth of white.
import { fromHue, fromKelvin, toHue, toScreenColor } from "./colors.js";
import { button, element } from "./dom.js";
import { entry, slider } from "./fields.js";
import { percent } from "./units.js";

const SWATCHES = {
  "Candle light": "1900K",
  "Warm white": "2700K",
  Daylight: "5500K",
  Red: "#ff0000",
  Orange: "#ff7000",
  Yellow: "#ffd000",
  Lime: "#a0ff00",
  Green: "#00ff30",
  Cyan: "#00e0ff",
  Blue: "#0040ff",
  Violet: "#9000ff",
  Pink: "#ff2090",
};
const FADE_MS = 300;

/** @type {MakePanel} */
export function colorPanel({ light, catalogue, send }) {
  const fadeTo = (/** @type {string} */ color) => send({ on: true, color, fade_ms: FADE_MS });
  const goTo = (/** @type {string} */ color) => send({ on: true, color });
  if (light.channels_per_pixel === 1) {
    const fills = [button("All lit", () => goTo("on")), button("All dark", () => goTo("off"))];
    return { root: element("div", { class: "choices" }, ...fills) };
  }

  const swatches = Object.entries(SWATCHES).map(([name, color]) => {
    const swatch = button("", () => fadeTo(color), { "aria-label": name, title: name });
    swatch.style.setProperty("--swatch", toScreenColor(color));
    return swatch;
  });

  const tint = () => goTo(fromHue(hue.value(), saturation.value()));
  const degrees = (/** @type {number} */ value) => `${Math.round(value)}°`;
  const hue = slider("Hue", { min: 0, max: 359, step: 1, text: degrees }, tint);
  const saturation = slider("Saturation", { min: 0, max: 1, step: 0.01, text: percent }, tint);
  hue.paint([0, 60, 120, 180, 240, 300, 359].map((each) => fromHue(each, 1)));
  hue.show(30);
  saturation.show(1);

  // Beyond these, a white hardly changes.
  const min = Math.max(catalogue.kelvin_range[0], 1500);
  const max = Math.min(catalogue.kelvin_range[1], 9000);
  const warmth = slider("Warmth", { min, max, step: 50, text: (value) => `${value} K` }, (value) =>
    goTo(`${value}K`),
  );
  warmth.paint([0, 1, 2, 3, 4].map((each) => fromKelvin(min + (each * (max - min)) / 4)));
  warmth.show(2700);
  const exact = entry("Exact", { type: "color" }, goTo);

  return {
    root: element(
      "div",
      { class: "stack" },
      element("div", { class: "swatches" }, ...swatches),
      element("div", {}, hue.root, saturation.root, warmth.root, exact.root),
    ),
    update({ color, kelvin }) {
      const tinted = kelvin ? null : toHue(color);
      if (tinted && hue.isFree() && saturation.isFree()) {
        hue.show(tinted.hue);
        saturation.show(tinted.saturation);
      }
      saturation.paint(["#ffffff", fromHue(hue.value(), 1)]);
      warmth.show(kelvin || warmth.value(), kelvin ? undefined : "–");
      if (color) exact.show(toScreenColor(color));
    },
  };
}

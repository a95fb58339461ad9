// Labelled controls. Each has `show`, which gives it the daemon's value unless it is in use.
import { element } from "./dom.js";

/** For this long after a touch, the daemon may still be telling of older values. */
const SETTLING_MS = 700;

/**
 * Calls `action` on a person's input. Gives a test of whether the control may be overwritten.
 * @param {HTMLElement} input
 * @param {"input" | "change"} event
 * @param {() => void} action
 */
function watch(input, event, action) {
  let touched = -Infinity;
  input.addEventListener(event, () => {
    touched = performance.now();
    action();
  });
  return () => performance.now() - touched > SETTLING_MS;
}

/**
 * @param {string} label
 * @param {HTMLElement[]} parts
 */
export function field(label, ...parts) {
  return element("label", { class: "field" }, element("span", {}, label), ...parts);
}

/**
 * @param {string} label
 * @param {{min: number, max: number, step: number, text: (value: number) => string}} scale
 * @param {(value: number) => void} change
 */
export function slider(label, { min, max, step, text }, change) {
  const range = { min: String(min), max: String(max), step: String(step) };
  const input = element("input", { type: "range", "aria-label": label, ...range });
  const reading = element("span", { class: "reading", "aria-hidden": "true" });
  const describe = (words = text(input.valueAsNumber)) => {
    reading.textContent = words;
    input.setAttribute("aria-valuetext", words);
    input.style.setProperty("--filled", `${(100 * (input.valueAsNumber - min)) / (max - min)}%`);
  };
  const isFree = watch(input, "input", () => {
    describe();
    change(input.valueAsNumber);
  });
  describe();
  return {
    root: field(label, input, reading),
    value: () => input.valueAsNumber,
    isFree,
    /** @type {(value: number, words?: string) => void} */
    show(value, words = text(value)) {
      if (!isFree()) return;
      input.value = String(value);
      describe(words);
    },
    /** @param {string[]} colors */
    paint(colors) {
      input.style.setProperty("--track", `linear-gradient(to right, ${colors.join()})`);
    },
  };
}

/**
 * @param {string} label
 * @param {(on: boolean) => void} change
 */
export function toggle(label, change) {
  const input = element("input", { type: "checkbox", role: "switch", "aria-label": label });
  const isFree = watch(input, "change", () => change(input.checked));
  return {
    root: input,
    /** @param {boolean} on */
    show(on) {
      if (isFree()) input.checked = on;
    },
  };
}

/**
 * A text or colour field.
 * @param {string} label
 * @param {Record<string, string>} attributes
 * @param {(value: string) => void} change
 */
export function entry(label, attributes, change) {
  const input = element("input", attributes);
  const isColor = input.type === "color";
  const isFree = watch(input, isColor ? "input" : "change", () => change(input.value));
  return {
    root: field(label, input),
    /** @param {string} value */
    show(value) {
      if (isFree() && (isColor || document.activeElement !== input)) input.value = value;
    },
  };
}

/**
 * @param {string} label
 * @param {string[]} choices
 * @param {(value: string) => void} change
 */
export function menu(label, choices, change) {
  const select = element("select", {}, ...choices.map((choice) => new Option(choice, choice)));
  const isFree = watch(select, "change", () => change(select.value));
  return {
    root: field(label, select),
    value: () => select.value,
    /** @param {string} value */
    show(value) {
      if (!isFree() || select.value === value) return;
      // A script may have given one that is not on offer, such as a list of colours.
      if (![...select.options].some((option) => option.value === value)) {
        select.add(new Option(value, value));
      }
      select.value = value;
    },
  };
}

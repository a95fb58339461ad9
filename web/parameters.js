// An effect's controls, made from what the daemon says of its parameters.
import { toScreenColor } from "./colors.js";
import { capitalized, element, rebuild } from "./dom.js";
import { entry, field, menu, slider, toggle } from "./fields.js";
import { duration, percent, toMilliseconds } from "./units.js";

/** @typedef {{root: HTMLElement, show: (value: string) => void}} Control */

/**
 * Its default, or something to start with where it has none.
 * @param {Parameter} parameter
 */
export function firstValue({ type, default: fallback, min = 0, max = 0 }) {
  return fallback ?? (type === "duration" ? "5m" : String((min + max) / 2));
}

/**
 * A day is allowed, but of no use on a slider: this one spans 30 times the default either way.
 * @param {string} label
 * @param {Parameter} parameter
 * @param {(value: string) => void} change
 * @returns {Control}
 */
function durationControl(label, parameter, change) {
  const usual = toMilliseconds(firstValue(parameter)) || 1000;
  const { min = 1, max = Infinity } = parameter;
  const msAt = (/** @type {number} */ position) =>
    Math.round(Math.min(max, Math.max(min, Number((usual * 30 ** position).toPrecision(2)))));
  const scale = {
    min: -1,
    max: 1,
    step: 0.02,
    text: (/** @type {number} */ at) => duration(msAt(at)),
  };
  const { root, show } = slider(label, scale, (position) => change(String(msAt(position))));
  return {
    root,
    show(value) {
      const ms = toMilliseconds(value) || usual;
      show(Math.log(ms / usual) / Math.log(30), value === "auto" ? value : duration(ms));
    },
  };
}

/**
 * @param {Parameter} parameter
 * @param {PanelContext} context
 * @param {(value: string) => void} change
 * @returns {Control}
 */
function controlFor(parameter, { light, catalogue }, change) {
  const label = capitalized(
    parameter.name
      .replace(/_(ms|pixels)$/, "")
      .replaceAll("_", " ")
      .replace("color", "colour"),
  );
  const { min = 0, max = 1 } = parameter;
  const changeTo = (/** @type {number | boolean} */ value) => change(String(value));
  switch (parameter.type) {
    case "color": {
      const { root, show } = entry(label, { type: "color" }, change);
      return { root, show: (value) => show(toScreenColor(value)) };
    }
    case "palette":
      return menu(
        label,
        catalogue.palettes.map(({ name }) => name),
        change,
      );
    case "font":
      return menu(label, ["auto", ...catalogue.fonts], change);
    case "choice":
      return menu(label, parameter.choices ?? [], change);
    case "flag": {
      const { root, show } = toggle(label, changeTo);
      return { root: field(label, root), show: (value) => show(/^(true|yes|1)$/i.test(value)) };
    }
    case "duration":
      return durationControl(label, parameter, change);
    case "share": {
      const { root, show } = slider(label, { min, max, step: 0.01, text: percent }, changeTo);
      return { root, show: (value) => show(parseFloat(value) / (value.includes("%") ? 100 : 1)) };
    }
    case "number": {
      const scale = { min, max, step: max - min > 20 ? 1 : 0.01, text: String };
      const { root, show } = slider(label, scale, changeTo);
      return { root, show: (value) => show(Number(value)) };
    }
    case "count": {
      const range = { min: String(min), max: String(Math.min(max, light.pixels)) };
      const attributes = { type: "number", placeholder: firstValue(parameter), ...range };
      const { root, show } = entry(label, attributes, (value) =>
        change(value || firstValue(parameter)),
      );
      return { root, show: (value) => show(value === "auto" ? "" : value) };
    }
    default:
      return entry(label, {}, change);
  }
}

/**
 * The controls of the running effect, if it is one of `effects`. A sign's text has its own field.
 * @param {PanelContext} context
 * @param {Effect[]} effects
 * @returns {Required<Panel>}
 */
export function parameterControls(context, effects) {
  const root = element("div", { class: "stack" });
  /** @type {[Parameter, Control][]} */
  let controls = [];
  return {
    root,
    update(light) {
      const effect = effects.find(({ name }) => name === light.effect_name);
      rebuild(root, effect?.name ?? "", () => {
        controls = (effect?.parameters ?? [])
          .filter(({ name }) => name !== "text")
          .map((parameter) => [
            parameter,
            controlFor(parameter, context, (value) =>
              context.send({ parameters: { [parameter.name]: value } }),
            ),
          ]);
        if (!effect) return [];
        const summary = element("p", { class: "soft" }, effect.summary);
        return [summary, ...controls.map(([, control]) => control.root)];
      });
      for (const [parameter, control] of controls) {
        control.show(light.effect_parameters[parameter.name] ?? firstValue(parameter));
      }
    },
  };
}

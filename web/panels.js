// What opens under a light, but for its colour: effects, text, a picture, and details.
import { outcome, request } from "./api.js";
import { button, capitalized, element, facts, rebuild } from "./dom.js";
import { field, menu } from "./fields.js";
import { firstValue, parameterControls } from "./parameters.js";
import { current, duration } from "./units.js";

const MAX_UPLOAD_MIB = 16;

/** @type {MakePanel} */
export function effectsPanel(context) {
  const { light, catalogue, send } = context;
  const effects = catalogue.effects.filter(
    ({ name, needs_matrix }) => name !== "text" && (light.height > 1 || !needs_matrix),
  );
  const buttons = effects.map(({ name, summary, parameters }) => {
    const required = parameters.filter((parameter) => parameter.default === undefined);
    const given = Object.fromEntries(required.map((each) => [each.name, firstValue(each)]));
    const start = () => send({ on: true, effect: name, parameters: given });
    return button(capitalized(name), start, { title: summary });
  });
  const none = button("None", () => send({ effect: "" }));
  const controls = parameterControls(context, effects);
  const choices = element("div", { class: "choices" }, none, ...buttons);
  return {
    root: element("div", { class: "stack" }, choices, controls.root),
    update(now) {
      none.setAttribute("aria-pressed", String(now.effect_name === ""));
      effects.forEach(({ name }, index) => {
        buttons[index].setAttribute("aria-pressed", String(name === now.effect_name));
      });
      controls.update(now);
    },
  };
}

/** @type {MakePanel} */
export function textPanel(context) {
  const input = element("input", { "aria-label": "Text to show", placeholder: "Text to show" });
  input.required = true;
  const form = element(
    "form",
    { class: "row" },
    input,
    element("button", { class: "primary" }, "Show"),
  );
  const controls = parameterControls(
    context,
    context.catalogue.effects.filter(({ name }) => name === "text"),
  );
  /** @type {Record<string, string>} */
  let running = {};
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    context.send({ on: true, effect: "text", parameters: { ...running, text: input.value } });
  });
  return {
    root: element("div", { class: "stack" }, form, controls.root),
    update(light) {
      const before = running.text;
      running = light.effect_name === "text" ? light.effect_parameters : {};
      const isDraft = input.value !== "" && input.value !== before;
      if (running.text && running.text !== before && !isDraft) input.value = running.text;
      controls.update(light);
    },
  };
}

/** @type {MakePanel} */
export function picturePanel({ light, send, report }) {
  const input = element("input", { type: "file", accept: ".png,.jpg,.jpeg,.gif,.webp,.bmp" });
  const hint = `PNG, JPEG, GIF, WebP or BMP, up to ${MAX_UPLOAD_MIB} MiB. It is scaled to ${light.width} × ${light.height}.`;
  const progress = element("p", { class: "soft", role: "status" }, hint);
  const fit = menu("Fit", ["contain", "cover", "stretch"], upload);
  /** @type {File | undefined} */
  let file;

  async function upload() {
    if (!file) return;
    if (file.size > MAX_UPLOAD_MIB * 2 ** 20) {
      report(`${file.name} is larger than ${MAX_UPLOAD_MIB} MiB. Scale it down.`);
      return;
    }
    progress.textContent = "Sending…";
    const problem = await outcome(
      request("PUT", `pictures/${light.name}?fit=${fit.value()}`, file),
    );
    progress.textContent = hint;
    report(problem);
    if (!problem) send({ on: true });
  }

  // Otherwise choosing the same file again would be no change.
  input.addEventListener("click", () => (input.value = ""));
  input.addEventListener("change", () => {
    file = input.files?.[0];
    upload();
  });
  return { root: element("div", { class: "stack" }, field("File", input), fit.root, progress) };
}

/**
 * @param {Light} light
 * @returns {[string, string][]}
 */
function detailRows(light) {
  const size = light.height > 1 ? `${light.width} × ${light.height}` : light.pixels;
  const supply = light.supply && `, from ${light.supply}`;
  /** @type {[string, string][]} */
  const rows = [
    ["Chips", light.cascade.map(({ chip, count }) => `${count} × ${chip}`).join(", ")],
    ["Pixels", `${size}, ${light.pixel_format}`],
    ["Current", `${current(light.current_ma)} of at most ${current(light.max_ma)}${supply}`],
    ["Frames sent", light.frames_sent.toLocaleString()],
  ];
  if (light.refresh_hz) rows.push(["Refresh", `${Math.round(light.refresh_hz)} Hz`]);
  for (const { name, priority, owner, remaining_ms } of light.layers) {
    const left = remaining_ms ? `, ${duration(Math.ceil(remaining_ms / 1000) * 1000)} left` : "";
    rows.push([`Layer ${name}`, `Priority ${priority}${owner && `, held by ${owner}`}${left}`]);
  }
  for (const { name, counters } of light.inputs) {
    const counts = Object.entries(counters)
      .filter(([counter, count]) => count > 0 || counter === "packets")
      .map(([counter, count]) => `${counter.replaceAll("_", " ")} ${count.toLocaleString()}`);
    rows.push([`Input ${name}`, capitalized(counts.join(", "))]);
  }
  return rows;
}

/** @type {MakePanel} */
export function detailsPanel() {
  const root = element("div");
  return {
    root,
    update(light) {
      const rows = detailRows(light);
      rebuild(root, rows, () => [facts(rows)]);
    },
  };
}

// Presets, the schedule and warnings.
import { outcome, request } from "./api.js";
import { button, byId, element, facts, rebuild, say } from "./dom.js";

const PRESET_FADE_MS = 500;
const EVENTS_SHOWN = 6;

/**
 * @param {string} action
 * @param {object} body
 */
async function changePresets(action, body) {
  const problem = await outcome(request("POST", `presets/${action}`, body));
  say(byId("preset-error"), problem);
  return problem === "";
}

/** @type {string[]} */
let presetNames = [];

byId("save-preset").addEventListener("submit", async (event) => {
  event.preventDefault();
  const input = /** @type {HTMLInputElement} */ (byId("preset-name"));
  const name = input.value.trim();
  if (presetNames.includes(name) && !confirm(`Replace “${name}” with what is showing?`)) return;
  if (await changePresets("save", { name })) input.value = "";
});

/** @param {Preset} preset */
function presetChip({ name, problem, steps }) {
  const apply = () => changePresets("apply", { name, fade_ms: steps ? 0 : PRESET_FADE_MS });
  const remove = () => confirm(`Delete “${name}”?`) && changePresets("delete", { name });
  const main = button(name, apply, { "data-preset": name });
  main.disabled = problem !== "";
  if (steps) main.append(element("span", { class: "soft" }, " · playlist"));
  const cross = button("×", remove, { class: "quiet", "aria-label": `Delete ${name}` });
  return element("div", { class: "preset" }, main, cross);
}

/**
 * @param {Preset} preset
 * @param {Light[]} lights
 */
function isShowing({ name, chains }, lights) {
  if (!chains) return lights.some(({ playlist }) => playlist === name);
  return lights.filter(({ preset }) => preset === name).length === chains.length;
}

/** @param {Status} status */
export function showPresets({ presets, playlists, chains }) {
  const all = [...presets, ...playlists];
  presetNames = all.map(({ name }) => name);
  const isPlaying = chains.some(({ playlist }) => playlist);
  const stop = () => changePresets("stop", {});
  rebuild(byId("presets"), [all, isPlaying], () => [
    all.length > 0 &&
      element(
        "div",
        { class: "wrap" },
        ...all.map(presetChip),
        isPlaying && button("Stop playlist", stop),
      ),
    ...all.map(
      ({ name, problem }) =>
        problem !== "" && element("p", { class: "soft" }, `${name}: ${problem}`),
    ),
  ]);
  byId("presets")
    .querySelectorAll("[data-preset]")
    .forEach((chip, index) => {
      chip.setAttribute("aria-pressed", String(isShowing(all[index], chains)));
    });
}

/**
 * @param {ScheduledEvent} event
 * @returns {[string, string]}
 */
function eventRow({ time, preset, summary }) {
  // The board's wall clock, as the config has it, wherever the browser is.
  const when = new Date(`${time.slice(0, 19)}Z`).toLocaleString(undefined, {
    timeZone: "UTC",
    weekday: "short",
    hour: "numeric",
    minute: "2-digit",
  });
  return [when, preset || summary];
}

/** @param {Status} status */
export function showSchedule({ schedule, clock_known }) {
  const rows = schedule.slice(0, EVENTS_SHOWN).map(eventRow);
  const note = clock_known
    ? "The config schedules nothing in the coming week."
    : "The board does not know the time yet, so its schedule waits.";
  rebuild(byId("schedule"), [rows, note], () => [
    clock_known && rows.length ? facts(rows) : element("p", { class: "soft" }, note),
  ]);
}

/** @param {Status} status */
export function showWarnings({ warnings, preset_problems, config_file }) {
  const all = [...warnings, ...preset_problems].map((text) =>
    text.replace(`${config_file}:`, "Line "),
  );
  byId("warnings-card").hidden = all.length === 0;
  rebuild(byId("warnings"), all, () => [
    element(
      "div",
      { class: "stack" },
      ...all.map((warning) => element("p", { class: "notice" }, warning)),
      element(
        "p",
        { class: "soft" },
        `On the board, edit ${config_file} and run “sudo leddctl reload”.`,
      ),
    ),
  ]);
}

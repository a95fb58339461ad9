// Signing in, and keeping the page in step with the server's events.
import { outcome, request } from "./api.js";
import { byId, element, rebuild, say } from "./dom.js";
import { lightCard } from "./light.js";
import { showPower } from "./power.js";
import { showPresets, showSchedule, showWarnings } from "./side.js";

const RETRY_MS = 2000;
/** The server sends something each second. */
const LONGEST_SILENCE_MS = 10000;

/** @type {Status | undefined} */
let status;
/** @type {Catalogue | undefined} */
let catalogue;
/** @type {Draw} */
let draw = { supplies: {} };
/** @type {Map<string, Picture>} */
const pictures = new Map();
/** @type {Map<string, ReturnType<typeof lightCard>>} */
const cards = new Map();
/** @type {EventSource | undefined} */
let events;
let retry = 0;

/** @param {"setup" | "sign-in" | "home"} view */
function showView(view) {
  for (const id of ["setup", "sign-in", "home"]) byId(id).hidden = id !== view;
  byId("sign-out").hidden = view !== "home";
  if (view !== "home") byId("simulated").hidden = true;
}

/** @param {string} text Why the page is out of date, or "". */
function showTrouble(text) {
  say(byId("trouble"), text);
  byId("home").classList.toggle("stale", text !== "");
  byId("home").inert = text !== "";
}

/**
 * @param {Light} light
 * @param {Catalogue} choices
 */
function addCard(light, choices) {
  const card = lightCard(light, choices);
  cards.set(light.name, card);
  const picture = pictures.get(light.name);
  if (picture) card.showPicture(picture);
  card.root.append(...light.segments.map((segment) => addCard(segment, choices)));
  return card.root;
}

/**
 * @param {Status} now
 * @param {Catalogue} choices
 */
function showLights({ chains, config_file }, choices) {
  const lights = chains.flatMap((chain) => [chain, ...chain.segments]);
  const layout = lights.map((each) => [
    each.name,
    each.width,
    each.height,
    each.pixel_format,
    each.can_dim,
  ]);
  rebuild(byId("lights"), [layout, choices], () => {
    cards.clear();
    const none = `There are no lights yet. On the board, describe them in ${config_file} and run “sudo leddctl reload”.`;
    return chains.length
      ? chains.map((chain) => addCard(chain, choices))
      : [element("p", { class: "card" }, none)];
  });
  for (const chain of chains) {
    for (const light of [chain, ...chain.segments]) cards.get(light.name)?.update(light, chain);
  }
}

function render() {
  if (!status || !catalogue) return;
  showView("home");
  byId("simulated").hidden = !status.simulated;
  showLights(status, catalogue);
  showPresets(status);
  showPower(status, draw);
  showSchedule(status);
  showWarnings(status);
}

/** @param {number} delay */
function reconnectIn(delay) {
  clearTimeout(retry);
  retry = setTimeout(connect, delay);
}

function listen() {
  const source = new EventSource("api/events");
  /** @type {<Data>(name: string, take: (data: Data) => void) => void} */
  const on = (name, take) => source.addEventListener(name, ({ data }) => take(JSON.parse(data)));
  on("catalogue", (/** @type {Catalogue} */ data) => {
    catalogue = data;
    render();
  });
  on("state", (/** @type {Status | {error: string}} */ data) => {
    showTrouble("error" in data ? data.error : "");
    if (!("error" in data)) status = data;
    render();
  });
  on("draw", (/** @type {Draw} */ data) => {
    draw = data;
    reconnectIn(LONGEST_SILENCE_MS);
    render();
  });
  on("picture", (/** @type {Picture} */ data) => {
    pictures.set(data.name, data);
    cards.get(data.name)?.showPicture(data);
  });
  source.addEventListener("error", () => {
    source.close();
    showTrouble("The connection was lost, or too many pages are open. Trying again…");
    reconnectIn(RETRY_MS);
  });
  reconnectIn(LONGEST_SILENCE_MS);
  return source;
}

function disconnect() {
  clearTimeout(retry);
  events?.close();
}

async function connect() {
  disconnect();
  /** @type {Session} */
  let session = { signed_in: false };
  const problem = await outcome(request("GET", "session").then((answer) => (session = answer)));
  disconnect();
  if (problem) {
    showTrouble(`${problem} Trying again…`);
    reconnectIn(RETRY_MS);
    return;
  }
  byId("machine").textContent = session.machine ?? "";
  document.title = session.machine ? `ledd on ${session.machine}` : "ledd";
  if (session.signed_in) {
    byId("sign-in").hidden = true;
    // A page that nobody sees must not keep the board awake.
    if (!document.hidden) events = listen();
    return;
  }
  showTrouble("");
  byId("setup-command").textContent = session.set_password_with ?? "";
  showView(session.set_password_with ? "setup" : "sign-in");
  byId("password").focus();
}

byId("sign-in").addEventListener("submit", async (event) => {
  event.preventDefault();
  const input = /** @type {HTMLInputElement} */ (byId("password"));
  const problem = await outcome(request("POST", "session", { password: input.value }));
  say(byId("sign-in-error"), problem);
  if (problem) return input.select();
  input.value = "";
  connect();
});
byId("sign-out").addEventListener("click", () =>
  outcome(request("DELETE", "session")).then(connect),
);
byId("setup-done").addEventListener("click", connect);
document.addEventListener("visibilitychange", () => (document.hidden ? disconnect() : connect()));
connect();

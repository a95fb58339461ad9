// The card of a chain or a segment.
import { changeSender } from "./api.js";
import { colorPanel } from "./color_panel.js";
import { button, capitalized, element, say } from "./dom.js";
import { slider, toggle } from "./fields.js";
import { detailsPanel, effectsPanel, picturePanel, textPanel } from "./panels.js";
import { preview } from "./preview.js";
import { percent } from "./units.js";

const SWITCH_FADE_MS = 300;

/**
 * @param {Light} light
 * @param {Light} chain The same, unless `light` is a segment.
 */
function summary(light, chain) {
  if (!light.on) return "Off";
  if (!chain.on) return `Dark while ${chain.name} is off`;
  let showing = light.color ? "One colour" : "A picture";
  if (/^#0+$/.test(light.color)) showing = "On, but set to black";
  if (light.kelvin) showing = `White, ${light.kelvin} K`;
  if (light.effect_name) showing = capitalized(light.effect_name);
  if (light.effect_name === "text") showing = `“${light.effect_parameters.text}”`;
  const source = light.playlist || light.preset;
  return source ? `${showing} · ${source}` : showing;
}

/** @param {Light} chain */
function layerNotice({ layers: [top] }) {
  if (!top) return "";
  const holder = top.owner && `, held by ${top.owner},`;
  return `The layer ${top.name}${holder} is on top. What you set shows where it is clear, or when it ends.`;
}

/**
 * A row of buttons, each of which opens its panel and closes the others.
 * @param {Record<string, MakePanel | false>} makers
 * @param {PanelContext} context
 */
function drawer(makers, context) {
  const body = element("div", { class: "stack" });
  /** @type {Map<MakePanel, Panel>} */
  const made = new Map();
  /** @type {Panel | undefined} */
  let open;
  let latest = context.light;

  const tabs = Object.entries(makers).flatMap(([label, make]) => {
    if (!make) return [];
    const choose = () => {
      const panel = made.get(make) ?? make(context);
      made.set(make, panel);
      open = open === panel ? undefined : panel;
      for (const each of tabs) each.setAttribute("aria-expanded", String(each === tab && !!open));
      open?.update?.(latest);
      body.replaceChildren(...(open ? [open.root] : []));
    };
    const tab = button(label, choose, { "aria-expanded": "false" });
    return [tab];
  });
  return {
    parts: [element("div", { class: "tabs" }, ...tabs), body],
    /** @param {Light} light */
    update(light) {
      latest = light;
      open?.update?.(light);
    },
  };
}

/**
 * @param {Light} light
 * @param {Catalogue} catalogue
 */
export function lightCard(light, catalogue) {
  const { name } = light;
  const [, segment] = name.split("/");
  const [fault, refusal] = [0, 1].map(() =>
    element("p", { class: "notice fault", role: "alert", hidden: "" }),
  );
  const layer = element("p", { class: "notice", hidden: "" });
  const limiting = element(
    "span",
    { class: "badge", title: "Dimmed for its supply or heat" },
    "Limited",
  );
  const subtitle = element("p", { class: "soft" });
  const title = element("div", {}, element(segment ? "h3" : "h2", {}, segment ?? name), subtitle);

  const report = (/** @type {string} */ problem) => say(refusal, problem);
  const send = changeSender(name, report);
  const power = toggle(`${name} on`, (on) => send({ on, fade_ms: SWITCH_FADE_MS }));
  const scale = { min: 0, max: 1, step: 0.01, text: percent };
  const dimmer = slider("Brightness", scale, (brightness) => send({ brightness }));
  const picture = preview(name);
  const panels = drawer(
    {
      [light.channels_per_pixel === 1 ? "Fill" : "Colour"]: colorPanel,
      Effects: effectsPanel,
      Text: light.height > 1 && textPanel,
      Picture: picturePanel,
      Details: !segment && detailsPanel,
    },
    { light, catalogue, send, report },
  );

  return {
    root: element(
      "section",
      { class: segment ? "stack segment" : "card", "aria-label": `Light ${name}` },
      element("div", { class: "row" }, title, limiting, power.root),
      fault,
      picture.root,
      layer,
      light.can_dim && dimmer.root,
      refusal,
      ...panels.parts,
    ),
    showPicture: picture.show,
    /** @type {(now: Light, chain: Light) => void} */
    update(now, chain) {
      subtitle.textContent = summary(now, chain);
      power.show(now.on);
      dimmer.show(now.brightness);
      panels.update(now);
      limiting.hidden = !!segment || !now.limiting;
      if (segment) return;
      const advice =
        "For a fault in the hardware, “sudo leddctl doctor” on the board gives the fix.";
      say(fault, now.state === "ok" ? "" : `${now.state}\n${advice}`);
      say(layer, layerNotice(now));
    },
  };
}

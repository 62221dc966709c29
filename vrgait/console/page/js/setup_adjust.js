// Sliders for the patches' colours and for the region in which a patch may be.

import { h, toast } from "./dom.js";
import { act } from "./visit_actions.js";
import { SIDES, amount, capital } from "./words.js";

// Name, label, least, most, unit, scale.
const COLOUR = [
  ["hue_deg", "Hue", 0, 360, "\u00b0", 1],
  ["hue_tolerance_deg", "Hue range", 1, 60, "\u00b0", 1],
  ["min_saturation", "Least saturation", 0, 100, "%", 100],
  ["min_value", "Least brightness", 0, 100, "%", 100],
];
const REGION = [
  ["side_margin_m", "Beyond each side", 0, 50, "cm", 100],
  ["end_margin_m", "Beyond each end", 0, 80, "cm", 100],
  ["height_m", "Height", 20, 120, "cm", 100],
];

export function adjustments(setup) {
  const values = structuredClone({ colours: setup.colours, region: setup.region });
  const send = () => act("adjust", values).catch((error) => toast(error.message, "bad"));

  const group = (title, held, sliders) => h("div", { role: "group", "aria-label": title }, h("h3", null, title),
    sliders.map(([name, label, min, max, unit, scale]) => {
      const shown = h("b", null, amount(held[name], unit, 0, scale));
      const input = h(name === "hue_deg" ? "input.hue" : "input", { type: "range", min, max, value: held[name] * scale, onchange: send });
      input.oninput = () => {
        held[name] = input.valueAsNumber / scale;
        shown.textContent = amount(held[name], unit, 0, scale);
      };
      return h("label.slider", null, h("small", null, label), shown, input);
    }));

  return h("details.adjust", null, h("summary", null, "Adjust the colours and the region"),
    h("p.soft", null, "Only if needed: each patch should be outlined whole, and nothing else over the belt."),
    h(".fields.three", null,
      SIDES.map((side) => group(`${capital(side)} patch`, values.colours[side], COLOUR)),
      group("Region round the belt", values.region, REGION)));
}

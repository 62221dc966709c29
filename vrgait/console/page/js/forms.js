// Labelled fields, and dialogs that hold them. Each field has `read()`.

import { button, fill, h, notice } from "./dom.js";

let made = 0;

function field(label, control, read, { hint, wide } = {}) {
  control.id = `field-${++made}`;
  const fault = h("span.fault");
  const below = h(
    "div",
    { id: `${control.id}-about` },
    h("div", null, fault),
    hint && h("small", null, hint),
  );
  control.setAttribute("aria-describedby", below.id);
  const element = h(
    wide ? ".field.wide" : ".field",
    null,
    h("label", { htmlFor: control.id }, label),
    control,
    below,
  );
  const blame = (message) => {
    fault.textContent = message ?? "";
    control.ariaInvalid = String(Boolean(message));
  };
  control.addEventListener("input", () => blame());
  return Object.assign(element, { read, control, blame });
}

export function textField(label, value, { hint, wide, rows, ...properties } = {}) {
  const control = h(rows ? "textarea" : "input", {
    value: value ?? "",
    rows,
    autocomplete: "off",
    ...properties,
  });
  return field(label, control, () => control.value, { hint, wide });
}

const DECIMAL = /^(\d+[.,]?\d*|[.,]\d+)$/;

/**
 * Shows `value` times `scale` (metres as centimetres, say); `min` and `max` are as shown.
 * It is a text box, since a browser's number box may drop a decimal comma and read 2,5 as 25.
 */
export function numberField(label, value, { scale = 1, min, max, hint, wide, ...properties }) {
  const short = (number) => +number.toFixed(3);
  const control = h("input", {
    inputMode: "decimal",
    autocomplete: "off",
    value: value === null || value === undefined ? "" : short(value * scale),
    ...properties,
  });
  const typed = () => {
    const text = control.value.trim();
    return text === "" ? null : DECIMAL.test(text) ? Number(text.replace(",", ".")) : NaN;
  };
  const check = () => {
    const number = typed();
    const right = number === null ? !control.required : number >= short(min) && number <= short(max);
    control.setCustomValidity(right ? "" : `Give a number from ${short(min)} to ${short(max)}.`);
  };
  control.addEventListener("input", check);
  check();
  const read = () => (typed() === null ? null : +(typed() / scale).toFixed(6));
  return field(label, control, read, { hint, wide });
}

/** `choices` are pairs of a value and its label. */
export function choiceField(label, value, choices, options) {
  const control = h(
    "select",
    null,
    choices.map(([one, text]) => h("option", { selected: one === value }, text)),
  );
  return field(label, control, () => choices[control.selectedIndex][0], options);
}

export function checkField(label, checked) {
  const control = h("input", { type: "checkbox", checked });
  return Object.assign(h("label.check", null, control, label), { read: () => control.checked });
}

export const readAll = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, one]) => [name, one.read()]));

/** Marks each field that the browser finds wrong, and says whether all are right. */
export function valid(form) {
  const fields = [...form.querySelectorAll(".field")];
  fields.forEach((one) => one.blame(one.control.validationMessage));
  fields.find((one) => one.control.validationMessage)?.control.focus();
  return fields.every((one) => !one.control.validationMessage);
}

export const closeDialog = () => document.querySelector(".veil")?.close();

/**
 * A form over the page; the top bar and its stop button stay usable.
 * `actions` are { label, run, look }; the last is what Enter does. The dialog closes when one succeeds.
 */
export function dialog({ title, body, actions, fields = {}, wide }) {
  closeDialog();
  const [main, opener, problem] = [
    document.querySelector("main"),
    document.activeElement,
    h("div", { hidden: true }),
  ];
  const close = () => {
    veil.remove();
    main.inert = false;
    opener?.focus();
  };
  const attempt = (run) => async () => {
    problem.hidden = true;
    if (!valid(form)) return;
    try {
      await run(readAll(fields));
      if (veil.isConnected) close();
    } catch (error) {
      const blamed = Object.keys(error.fields ?? {}).filter((name) => fields[name]?.blame);
      blamed.forEach((name) => fields[name].blame(error.fields[name]));
      if (blamed.length) return fields[blamed[0]].control.focus();
      fill(problem, notice("bad", error.message));
      problem.hidden = false;
      problem.scrollIntoView({ block: "nearest" });
    }
  };
  const buttons = actions.map(({ label, run, look }, i) => {
    const last = i === actions.length - 1;
    return button(label, attempt(run), {
      look: look ?? (last ? ".primary" : ""),
      type: last ? "submit" : "button",
    });
  });
  const form = h(
    wide ? "form.dialog.wide" : "form.dialog",
    {
      role: "dialog",
      "aria-label": title,
      noValidate: true,
      onsubmit: (event) => event.preventDefault(),
    },
    h("h2", null, title),
    h(".stack", null, body, problem),
    h(".row", null, button("Cancel", close), buttons),
  );
  const veil = h(".veil", { close }, form);
  veil.addEventListener("keydown", (event) => event.key === "Escape" && close());
  main.inert = true;
  main.after(veil);
  form.querySelector("input:not([readonly]), select, button").focus();
}

// The dialogs that add, edit, export and erase a patient.

import { get, post, put, remove, stream } from "./api.js";
import { h, notice, toast } from "./dom.js";
import { checkField, choiceField, dialog, numberField, textField } from "./forms.js";
import { go } from "./routes.js";
import { AFFECTED, called } from "./words.js";

/** Adds a patient, or edits the one given. */
export async function patientForm(patient) {
  const { code, programmes, problems } = await get("patient-form");
  const now = patient?.details ?? { code, affected_side: "none", programme: programmes[0]?.name };
  const plans = [...programmes.map((one) => [one.name, one.title]), [null, "None"]];
  if (!plans.some(([name]) => name === now.programme))
    plans.push([now.programme, `${now.programme} (cannot be read)`]);
  const centimetres = { scale: 100, required: true };
  const fields = {
    name: textField("Name", now.name, { maxLength: 200, hint: "Stays in the register." }),
    code: textField("Code", now.code, {
      required: true,
      maxLength: 32,
      hint: "Used in sessions and exports.",
    }),
    affected_side: choiceField("Affected side", now.affected_side, AFFECTED),
    leg_length_m: numberField("Leg length (cm)", now.leg_length_m, {
      ...centimetres,
      min: 40,
      max: 130,
      hint: "Greater trochanter to floor.",
    }),
    shoe_length_m: numberField("Shoe length (cm)", now.shoe_length_m, {
      ...centimetres,
      min: 15,
      max: 40,
      hint: "Heel to toe, along the sole.",
    }),
    speed_limit_mps: numberField("Speed limit (m/s)", now.speed_limit_mps, {
      min: 0.1,
      max: 3,
      placeholder: "None",
      hint: "1 m/s is 3.6 km/h.",
    }),
    programme: choiceField("Programme", now.programme, plans),
    notes: textField("Notes", now.notes, { rows: 2, wide: true, maxLength: 20000 }),
  };
  const run = async (details) => {
    const saved = await (patient
      ? put(`patients/${patient.id}`, details)
      : post("patients", details));
    go(`/patients/${saved.id}`);
  };
  const title = patient ? "Edit patient" : "Add patient";
  dialog({
    title,
    fields,
    wide: true,
    body: [
      h(".fields.three", null, Object.values(fields)),
      problems.map((problem) => notice("warn", problem, "A programme cannot be used")),
    ],
    actions: [{ label: "Save", run }],
  });
}

export function exportForm({ id, details }) {
  const fields = { identified: checkField("Include the name and the register's notes", false) };
  const about =
    `One zip file with the measurements and every real session, under the code ${details.code}. ` +
    "Notes typed during a session are part of that session.";
  const run = ({ identified }) => stream(`patients/${id}/export?identified=${identified}`);
  dialog({
    title: `Export ${called(details)}`,
    fields,
    body: [h("p", null, about), fields.identified],
    actions: [{ label: "Download", run }],
  });
}

export function eraseForm({ id, details }) {
  const fields = { code: textField(`Type ${details.code} to confirm`, "", { required: true }) };
  const warning =
    "The details, notes and every session are removed from this computer. " +
    "Backups and exports that you have downloaded are not changed.";
  const run = async ({ code }) => {
    await remove(`patients/${id}?${new URLSearchParams({ code })}`);
    toast(`${details.code} has been erased.`);
    go("/");
  };
  dialog({
    title: `Erase ${called(details)}?`,
    fields,
    body: [notice("warn", warning, "This cannot be undone"), fields.code],
    actions: [{ label: "Erase for good", run, look: ".danger" }],
  });
}

// The list of patients.

import { get } from "./api.js";
import { button, empty, fill, h, icon, notice, segments, table } from "./dom.js";
import { patientForm } from "./patient_forms.js";
import { beginVisit } from "./visit_actions.js";
import { affected, called, count, day, initials } from "./words.js";

function row(patient) {
  const avatar = h("span.avatar", { "aria-hidden": true }, initials(patient));
  const train = { look: ".tinted", mark: "play", "aria-label": `Train ${called(patient)}` };
  return [
    h("a", { href: `#/patients/${patient.id}` }, avatar, called(patient)),
    patient.code,
    affected(patient.affected_side),
    String(patient.sessions),
    patient.last_session ? day(patient.last_session) : h("span.soft", null, "None yet"),
    !patient.archived && button("Train", () => beginVisit(patient.id), train),
  ];
}

export async function patientsView() {
  const [list, total] = [h(".card.flush"), h("p.soft", { role: "status" })];
  const search = h("input", {
    type: "search",
    placeholder: "Find by name or code",
    "aria-label": "Find a patient",
  });
  const add = (label) => button(label, () => patientForm(), { look: ".primary", mark: "plus" });
  let archived = false,
    latest = 0;

  function nobody() {
    if (search.value.trim()) {
      const elsewhere = archived ? "current" : "archived";
      return empty(
        "search",
        "No patient matches",
        `Check the spelling, or look among the ${elsewhere} patients.`,
      );
    }
    if (archived)
      return empty(
        "archive",
        "Nobody is archived",
        "Archive a patient whose course has ended. Their data are kept.",
      );
    return empty(
      "person",
      "No patients yet",
      "Add a patient with their leg and shoe length. Then press Train.",
      add("Add the first patient"),
    );
  }

  async function load() {
    const mine = ++latest;
    const found = await get(`patients?${new URLSearchParams({ words: search.value, archived })}`);
    if (mine !== latest) return;
    total.textContent = count(found.total, archived ? "archived patient" : "patient");
    const columns = ["Name", "Code", "?Affected side", "Sessions", "Last session", ""];
    fill(
      list,
      found.total ? table(columns, found.patients.map(row)) : nobody(),
      found.total > found.patients.length &&
        h(
          "p.more",
          null,
          `These are the ${found.patients.length} seen most recently. Type a name or code to find the others.`,
        ),
    );
  }

  function showArchived(value) {
    archived = value;
    return load();
  }

  search.oninput = () => load().catch((error) => fill(list, notice("bad", error.message)));
  await load();
  return h(
    ".stack",
    null,
    h(".heading", null, h("div", null, h("h1", null, "Patients"), total), add("Add patient")),
    h(
      ".row",
      null,
      h(".search", null, icon("search"), search),
      segments(
        "Show",
        [
          [false, "Current"],
          [true, "Archived"],
        ],
        false,
        showArchived,
      ),
    ),
    list,
  );
}

// One patient: details, programme, progress and sessions.

import { get, put } from "./api.js";
import {
  backLink,
  badge,
  button,
  card,
  empty,
  facts,
  fill,
  h,
  notice,
  segments,
  table,
} from "./dom.js";
import { eraseForm, exportForm, patientForm } from "./patient_forms.js";
import { progressPlots } from "./progress.js";
import { go } from "./routes.js";
import { beginVisit } from "./visit_actions.js";
import { affected, amount, called, clock, count, minutes, moment } from "./words.js";

export function stateBadge({ state }) {
  if (state === "finished") return null;
  return state === "running" ? badge("Running", "good") : badge("Interrupted", "warn");
}

function sessionRow(session) {
  const measures = session.result?.measures ?? {};
  return [
    h("a", { href: `#/sessions/${session.id}` }, moment(session.started)),
    h(
      ".row",
      null,
      session.scene,
      session.simulated && badge("Simulated", "sim"),
      stateBadge(session),
    ),
    clock(measures.duration_s),
    amount(measures.speed_mps, "m/s", 2),
    amount(measures.cleared_pct, "%"),
    button("Report", () => go(`/sessions/${session.id}`), { look: ".quiet" }),
  ];
}

function programmeCard({ programme, next, problem }) {
  if (problem) return card("Programme", notice("warn", problem));
  if (!programme)
    return card(
      "Programme",
      h("p.soft", null, "None. Choose one under Edit, or pick a scene at each visit."),
    );
  const coming = next
    ? `Next: session ${next.step}, in week ${next.week}, ${minutes(next.walking_s)}`
    : "The programme is complete.";
  return card(
    "Programme",
    h(
      ".row.apart",
      null,
      h("span", null, programme.title),
      h("b", null, `${programme.done} of ${programme.sessions}`),
    ),
    h("progress", {
      max: programme.sessions,
      value: programme.done,
      "aria-label": "Sessions done",
    }),
    h("small", null, coming),
  );
}

function historyOf(track, simulated, listed) {
  if (!track.sessions.length) {
    return h(
      ".card",
      null,
      empty(
        "chart",
        "No sessions yet",
        "After the first session on the treadmill, its report and the progress plots appear here.",
      ),
    );
  }
  const [plots, columns] = [
    progressPlots(track.sessions),
    ["Date", "Scene", "?Walked", "?Speed", "Cleared", ""],
  ];
  return [
    simulated &&
      notice(
        "sim",
        "These come from the simulator, not from the patient. They change no real level, programme or plot.",
      ),
    listed
      ? h(".card.flush", null, table(columns, track.sessions.toReversed().map(sessionRow)))
      : plots.length
        ? h(".plots", null, plots)
        : h(
            ".card",
            null,
            empty(
              "chart",
              "Nothing to plot yet",
              "No session has enough walking in it. They are listed under Sessions.",
            ),
          ),
  ];
}

export async function patientView(id, shown) {
  const { patient, real, simulated } = await get(`patients/${id}`);
  const { details, archived } = patient;
  const history = h(".stack");
  const now = { fake: shown === "simulated" && simulated.sessions.length > 0, listed: false };
  const show = (change) =>
    fill(
      history,
      historyOf(Object.assign(now, change).fake ? simulated : real, now.fake, now.listed),
    );
  show();
  const last = real.sessions.at(-1);
  const archive = async () => {
    await put(`patients/${id}/archived`, !archived);
    go(`/patients/${id}`);
  };
  const tracks = [
    [false, `Real (${real.sessions.length})`],
    [true, `Simulated (${simulated.sessions.length})`],
  ];
  return h(
    ".stack",
    null,
    backLink("Patients", "#/"),
    h(
      ".heading",
      null,
      h(
        "div",
        null,
        h("h1", null, called(details), " ", archived && badge("Archived")),
        h("p.soft", null, `${details.code} \u00b7 ${count(real.sessions.length, "session")}`),
      ),
      button("Edit", () => patientForm(patient), { mark: "edit" }),
      button("Export", () => exportForm(patient), { mark: "download" }),
      button(archived ? "Make current" : "Archive", archive, { mark: "archive" }),
      button("Erase", () => eraseForm(patient), { mark: "erase" }),
      !archived && button("Train", () => beginVisit(id), { look: ".primary", mark: "play" }),
    ),
    h(
      ".with-side.first",
      null,
      h(
        ".stack.aside",
        null,
        card(
          "Details",
          facts([
            ["Leg length", amount(details.leg_length_m, "cm", 1, 100)],
            ["Shoe length", amount(details.shoe_length_m, "cm", 1, 100)],
            ["Affected side", affected(details.affected_side)],
            [
              "Speed limit",
              details.speed_limit_mps ? amount(details.speed_limit_mps, "m/s", 2) : "None",
            ],
          ]),
        ),
        programmeCard(real),
        details.notes && card("Notes", h("p.notes", null, details.notes)),
      ),
      h(
        ".stack",
        null,
        last?.state === "interrupted" &&
          notice(
            "warn",
            h("a", { href: `#/sessions/${last.id}` }, "Open what was recorded"),
            "The last session was interrupted",
          ),
        real.sessions.length + simulated.sessions.length > 0 &&
          h(
            ".row.apart",
            null,
            segments(
              "Show",
              [
                [false, "Progress"],
                [true, "Sessions"],
              ],
              false,
              (listed) => show({ listed }),
            ),
            simulated.sessions.length > 0 &&
              segments("Whose sessions", tracks, now.fake, (fake) => show({ fake })),
          ),
        history,
      ),
    ),
  );
}

// A visit, from opening the camera to the end of the session. The console holds its state, so every
// page shows the same step and a reload loses nothing.

import { get } from "./api.js";
import { chooseView } from "./choose.js";
import { button, empty, h, icon, notice, region } from "./dom.js";
import { live, watch } from "./live.js";
import { go } from "./routes.js";
import { runView } from "./run.js";
import { setupView } from "./setup.js";
import { beginVisit, leaveVisit } from "./visit_actions.js";
import { called } from "./words.js";

const STEPS = ["Set up", "Choose", "Run", "Review"];

export const stepper = (current) =>
  h(
    "ol.stepper",
    { "aria-label": "Steps of the visit" },
    STEPS.map((name, i) =>
      h(
        i < current ? "li.done" : "li",
        { "aria-current": i === current ? "step" : null },
        h("span", null, i < current ? icon("check") : String(i + 1)),
        name,
      ),
    ),
  );

function screenOf(visit, asked) {
  if (visit.stage !== "setup") return visit.stage;
  return asked === "choose" && visit.setup.step === "done" ? "choose" : "setup";
}

function waiting(visit) {
  const again = (simulated) => () => beginVisit(visit.patient.id, simulated);
  if (visit.stage === "opening") {
    const what = visit.simulated ? "the simulator" : "the camera";
    return empty(
      null,
      `Starting ${what}`,
      "This takes a few seconds." +
        (visit.simulated ? "" : " Meanwhile, fit the harness and the two shoe patches."),
    );
  }
  if (visit.stage === "no_camera") {
    return [
      empty(
        "camera",
        "No camera was found",
        "Check its power and its USB cable, then look again. Or try everything with a simulated walker, whose sessions are kept apart from the patient's.",
        button("Look again", again(false)),
        button("Use the simulator", again(true), { look: ".primary" }),
      ),
      h(
        "details.detail",
        null,
        h("summary", null, "Details for a technician"),
        h("p.soft", null, visit.problem),
      ),
    ];
  }
  return empty(
    "alert",
    "The visit has stopped",
    visit.problem,
    button("Start again", again(visit.simulated), { look: ".primary" }),
  );
}

export async function visitView(asked, signal) {
  const { visit } = live;
  if (!visit) {
    const why = "Press Train beside a patient to begin one.";
    return h(
      ".card",
      null,
      empty(
        "person",
        "No visit is under way",
        why,
        button("Patients", () => go("/"), { look: ".primary" }),
      ),
    );
  }
  const screen = screenOf(visit, asked);
  if (screen === "ended") {
    go(`/sessions/${visit.session.id}`, { replace: true });
    return null;
  }
  const record = await get(`patients/${visit.patient.id}`);
  const track = visit.simulated ? record.simulated : record.real;
  const views = { setup: setupView, choose: chooseView, running: runView };
  const body =
    screen in views
      ? await views[screen]({ visit, track, signal })
      : h(".card", null, waiting(visit));
  const warnings = region(".stack.tight", (all) => all.map((text) => notice("warn", text)));
  const title = h(
    "div",
    null,
    h("h1", null, called(visit.patient)),
    h("p.soft", null, [visit.patient.code, visit.session?.title].filter(Boolean).join(" \u00b7 ")),
  );
  let moved = false;
  watch((now) => {
    if (now?.id === visit.id && screenOf(now, asked) === screen) warnings.show(now.warnings);
    else if (!moved) {
      moved = true;
      go(location.hash.slice(1));
    }
  }, signal);
  return h(
    ".stack.visit",
    null,
    h(
      ".heading",
      null,
      title,
      stepper({ choose: 1, running: 2 }[screen] ?? 0),
      screen !== "running" && button("End visit", leaveVisit, { mark: "cross" }),
    ),
    screen === "setup" ? [warnings, body] : [body, warnings],
  );
}

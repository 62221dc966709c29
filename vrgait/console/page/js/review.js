// One session: its report, and downloads for other tools.

import { download, get, text } from "./api.js";
import { backLink, badge, button, empty, fill, h, notice } from "./dom.js";
import { live } from "./live.js";
import { stateBadge } from "./patient.js";
import { go } from "./routes.js";
import { stepper } from "./visit.js";
import { beginVisit } from "./visit_actions.js";
import { called, moment } from "./words.js";

const FORMATS = [
  ["csv", "CSV", "Tables for a spreadsheet, R or Python"],
  ["c3d", "C3D", "Trajectories and events for gait software"],
  ["trc", "TRC", "Trajectories for OpenSim"],
  ["bids", "Motion-BIDS", "A data set to share"],
];

function reportOf(session, holder, signal) {
  const src = `/api/sessions/${session.id}/report`;
  // The report may run no script; its own origin lets this page measure it.
  const frame = h("iframe.report", {
    title: "Session report",
    sandbox: "allow-same-origin allow-modals",
    src,
  });
  const fit = () =>
    (frame.style.height = `${frame.contentDocument?.documentElement.offsetHeight}px`);
  frame.onload = fit;
  window.addEventListener("resize", fit, { signal });
  const print = button("Print", () => frame.contentWindow.print(), {
    mark: "print",
    disabled: true,
  });
  fill(
    holder,
    empty(
      null,
      "Preparing the report",
      "Every stride is being analysed. A long session takes a little while.",
    ),
  );
  text(`sessions/${session.id}/report`).then(
    () => {
      print.disabled = false;
      fill(holder, frame);
    },
    (error) => fill(holder, empty("alert", "There is no report", error.message)),
  );
  return print;
}

/** Whether the session that has just ended left a belt running that vrgait cannot stop. */
const beltRunsOn = ({ simulated, belt, session }) =>
  !simulated && !belt?.control && session.status.belt_speed_mps > 0.05;

export async function reviewView(id, signal) {
  const { session, patient } = await get(`sessions/${id}`);
  const home = `/patients/${patient.id}${session.simulated ? "/simulated" : ""}`;
  const heading = (...more) =>
    h(
      ".heading",
      null,
      h(
        "div",
        null,
        h(
          "h1",
          null,
          session.scene,
          " ",
          session.simulated && badge("Simulated", "sim"),
          " ",
          stateBadge(session),
        ),
        h("p.soft", null, `${patient.details.code} \u00b7 ${moment(session.started)}`),
      ),
      more,
    );
  const back = backLink(called(patient.details), `#${home}`);
  if (session.state === "running") {
    const why = "Its report and downloads are here once it has ended.";
    return h(
      ".stack",
      null,
      back,
      heading(),
      h(
        ".card",
        null,
        empty(
          "rest",
          "This session is running",
          why,
          button("Go to the session", () => go("/visit"), { look: ".primary" }),
        ),
      ),
    );
  }
  const fresh = live.visit?.session?.id === id;
  const holder = h(".card.flush");
  const print = reportOf(session, holder, signal);
  const save = (path) => () => download(`sessions/${id}/${path}`);
  const remark = (fresh && live.visit.problem) || session.result?.remark;
  return h(
    ".stack",
    null,
    back,
    heading(
      fresh && stepper(3),
      fresh &&
        button("Train again", () => beginVisit(patient.id, session.simulated), { mark: "play" }),
      button("See progress", () => go(home), { look: ".primary", mark: "chart" }),
    ),
    fresh &&
      beltRunsOn(live.visit) &&
      notice(
        "bad",
        "It was moving when the session ended, and vrgait does not control it.",
        "Stop the belt at the treadmill",
      ),
    remark && notice("warn", remark),
    h(
      ".row.downloads",
      null,
      print,
      button("Save report", save("report?save=true"), { mark: "download" }),
      h("span.grow"),
      h("span.soft", null, "Download the data as"),
      FORMATS.map(([format, label, title]) => button(label, save(`export/${format}`), { title })),
    ),
    holder,
  );
}

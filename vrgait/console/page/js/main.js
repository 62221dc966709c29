// The frame of the page: which screen shows, and the bar that is always in view.

import { UNREACHABLE, get, post } from "./api.js";
import { button, empty, fill, h, region } from "./dom.js";
import { closeDialog } from "./forms.js";
import { connect, live, watch } from "./live.js";
import { patientView } from "./patient.js";
import { patientsView } from "./patients.js";
import { reviewView } from "./review.js";
import { go } from "./routes.js";
import { settingsView } from "./settings.js";
import { visitView } from "./visit.js";
import { stopEverything } from "./visit_actions.js";
import { called } from "./words.js";

const main = document.querySelector("main");
let leaving = new AbortController();

function viewOf([screen, id, more], signal) {
  if (screen === "patients" && id) return patientView(id, more);
  if (screen === "sessions" && id) return reviewView(id, signal);
  if (screen === "visit") return visitView(id, signal);
  return screen === "settings" ? settingsView() : patientsView();
}

const message = (mark, title, text, ...actions) =>
  h(".card", null, empty(mark, title, text, ...actions));

async function route() {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const words = location.hash.split("/").slice(1);
  const slow = setTimeout(
    () =>
      signal.aborted ||
      fill(main, message(null, "One moment", "A session that has just ended is analysed first.")),
    1500,
  );
  let view;
  try {
    view = await viewOf(words, signal);
  } catch (error) {
    view =
      error.status === 401
        ? message("lock", "Pair this tablet", error.message)
        : message(
            "alert",
            "This screen cannot be shown",
            error.message,
            button("Try again", route),
            button("Patients", () => go("/")),
          );
  }
  clearTimeout(slow);
  if (signal.aborted) return;
  closeDialog();
  fill(main, view);
  document.getElementById("to-settings").ariaCurrent = String(words[0] === "settings");
  document.getElementById("to-patients").ariaCurrent = String(
    !["settings", "visit"].includes(words[0]),
  );
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
}

function frame() {
  const back = region(
    ".grow.row",
    (name) => name && h("a", { href: "#/visit" }, h("span", null, `Back to ${name}`)),
  );
  const stop = button("Stop", stopEverything, { look: ".stop", mark: "stop", hidden: true });
  const strips = region("div", (lost, simulated) => [
    lost &&
      h(
        ".strip.bad",
        { role: "alert" },
        `${UNREACHABLE} If the belt is moving, use the treadmill's stop button.`,
      ),
    simulated &&
      h(
        ".strip.sim",
        null,
        "Simulator: a made-up walker, not the patient. Nothing here counts towards their record.",
      ),
  ]);
  fill(document.getElementById("presence"), back, stop);
  fill(document.getElementById("strips"), strips);
  watch((visit) => {
    const there = location.hash.startsWith("#/visit");
    const open = visit && !["ended", "failed"].includes(visit.stage);
    back.show(open && !there && called(visit.patient));
    stop.hidden = !(visit?.stage === "running" || (open && visit.belt?.control));
    strips.show(live.connected === false, there && visit?.simulated);
  });
}

async function start() {
  const [, screen, secret] = location.hash.split("/");
  if (screen === "pair") {
    history.replaceState(null, "", "#/");
    await post("pair", new Blob([secret])).catch(() => {});
  }
  window.onhashchange = () => (location.hash.startsWith("#/pair/") ? location.reload() : route());
  let paired = true;
  try {
    live.visit = await get("visit");
  } catch (error) {
    paired = error.status !== 401;
  }
  if (paired) {
    frame();
    connect();
  }
  route();
}

start();

// The belt's card. It has controls only where the rig allows control.

import { badge, button, h, notice, region, toast } from "./dom.js";
import { numberField, valid } from "./forms.js";
import { act, belt } from "./visit_actions.js";
import { amount } from "./words.js";

const STEP_MPS = 0.05;
const PHASES = {
  idle: ["Still"],
  starting: ["Starting", "good"],
  running: ["Running", "good"],
  stopping: ["Stopping", "warn"],
  latched: ["Stopped", "bad"],
};

function speeds(target, least, most) {
  const round = Array.from({ length: Math.floor(most * 10 + 1e-6) }, (_, i) => (i + 1) / 10);
  const offered = [
    target,
    ...round.filter((speed) => speed >= least && Math.abs(speed - target) > 0.02),
  ].sort((a, b) => a - b);
  const list = h(
    "select.grow",
    { "aria-label": "Belt speed" },
    offered.map((speed) => h("option", { selected: speed === target }, amount(speed, "m/s", 2))),
  );
  list.onchange = () => {
    const speed = offered[list.selectedIndex];
    list.selectedIndex = offered.indexOf(target); // it shows only what the belt has accepted
    belt("speed", speed).catch((error) => toast(error.message, "bad"));
  };
  const change = (label, mark, by, disabled) =>
    button(null, () => belt("speed", target + by), {
      look: ".square",
      mark,
      disabled,
      "aria-label": label,
    });
  return h(
    ".row.entry",
    null,
    change("Slower", "minus", -STEP_MPS, target <= least + 1e-6),
    list,
    change("Faster", "plus", STEP_MPS, target >= most - 1e-6),
    button("Stop belt", () => belt("stop")),
  );
}

// Start never appears where Stop or Clear was, so that a double tap cannot start the belt.
function controls(phase, message, target, least, most) {
  const stopped = phase === "latched" || phase === "stopping";
  const head = h(
    ".row.apart.entry",
    null,
    h("h2", null, "Belt ", badge(...PHASES[phase])),
    stopped
      ? button("Clear this stop", () => belt("clear"), { disabled: phase === "stopping" })
      : h("small", null, `Limit ${amount(most, "m/s", 2)}`),
  );
  if (stopped) return [head, notice("warn", message)];
  if (phase !== "idle") return [head, speeds(target, least, most)];
  const start = button(`Start belt at ${amount(least, "m/s", 2)}`, () => belt("start", least), {
    look: ".primary.deliberate",
    mark: "play",
  });
  return [head, start, message && notice("bad", message)];
}

function typedSpeed(typed) {
  const field = numberField("Speed on the treadmill's display (km/h)", typed, {
    scale: 3.6,
    min: 0,
    max: 20,
    placeholder: "From the feet",
  });
  const form = h(
    "form.row.entry",
    { noValidate: true, onsubmit: (event) => event.preventDefault() },
    field,
    button("Set", () => valid(form) && act("typed-speed", { speed_mps: field.read() }), {
      type: "submit",
    }),
  );
  return h(
    "details",
    { open: typed !== null },
    h("summary", null, typed === null ? "Belt speed: from the feet" : "Belt speed: as typed"),
    form,
  );
}

export function beltCard() {
  const card = region("section.card.stack.tight.belt", (kind, ...state) => {
    if (kind === "driven") return controls(...state);
    if (kind === "read") return state[0] && notice("bad", state[0]);
    return kind === "typed" && typedSpeed(state[0]);
  });
  card.update = ({ belt: now, simulated, session }) => {
    if (now?.control)
      card.show("driven", now.phase, now.message, now.target_mps, now.min_mps, now.limit_mps);
    else if (now) card.show("read", now.message);
    else card.show(simulated ? "none" : "typed", session.typed_speed_mps);
  };
  return card;
}

// The running session: what the patient sees, the live measures, and the therapist's controls.

import { beltCard } from "./belt.js";
import { badge, button, card, h, notice, region } from "./dom.js";
import { showPicture, watch } from "./live.js";
import { clearances, tiles, tracking } from "./run_measures.js";
import { act, stopEverything } from "./visit_actions.js";
import { SIDES, capital, clock, number, taskName } from "./words.js";

const PHASES = {
  standing: ["Standing", "info"],
  countdown: ["Get ready", "info"],
  walking: ["Walking", "good"],
  paused: ["Paused", "warn"],
  rest: ["Resting", "warn"],
  finished: ["Finished"],
};

const pauseAndRest = (phase) => [
  phase === "paused" || phase === "rest"
    ? button("Resume", () => act("flow/resume"), { look: ".primary.large", mark: "play" })
    : button("Pause", () => act("flow/pause"), { look: ".large", mark: "pause" }),
  button("Rest", () => act("flow/rest"), {
    look: ".large",
    mark: "rest",
    disabled: phase === "rest",
  }),
];

function hintFor({ phase, belt_speed_mps }, driven) {
  const moving = belt_speed_mps > 0.05;
  if (phase === "paused")
    return moving && "A pause holds the game and its clock. It does not stop the belt.";
  if (phase === "rest")
    return driven
      ? "A rest stops the belt. Resume, then start it again."
      : moving && "Stop the belt for the rest.";
  return !moving && "The game and its clock run only while the belt moves.";
}

function levelRow([task, level, held]) {
  const name = taskName(task);
  const set = (to, hold) => () =>
    act("level", { task, level: Math.min(Math.max(to, 1), 10), hold });
  return h(
    ".level",
    null,
    h("span", null, name),
    button(null, set(Math.ceil(level) - 1, held), {
      look: ".square",
      mark: "minus",
      "aria-label": `${name}: easier`,
      disabled: level <= 1,
    }),
    h("b", { "aria-label": `${name}: level` }, number(level, 1)),
    button(null, set(Math.floor(level) + 1, held), {
      look: ".square",
      mark: "plus",
      "aria-label": `${name}: harder`,
      disabled: level >= 10,
    }),
    button(null, set(level, !held), {
      look: ".square",
      mark: "lock",
      "aria-label": `${name}: hold this level`,
      title: "Hold this level",
      "aria-pressed": held,
    }),
  );
}

const levelsCard = (levels) =>
  levels.length > 0 && [
    h(".row.apart", null, h("h2", null, "Level"), h("small", null, "1 to 10; adapts unless held")),
    levels.map(levelRow),
  ];

const sendButtons = (walking) =>
  ["hurdle", "puddle"].map((kind) =>
    h(
      ".send",
      null,
      h("span", null, capital(kind)),
      SIDES.map((side) =>
        button(capital(side), () => act("obstacle", { kind, side }), {
          look: `.${side}`,
          disabled: !walking,
          "aria-label": `Send a ${kind} to the ${side} foot`,
        }),
      ),
    ),
  );

function noteForm() {
  const input = h("input", {
    placeholder: "Note (no names)",
    "aria-label": "Note",
    maxLength: 2000,
    autocomplete: "off",
  });
  const add = async () => {
    if (!input.value.trim()) return input.focus();
    await act("note", { text: input.value.trim() });
    input.value = "";
  };
  return h(
    "form.row.entry",
    { onsubmit: (event) => event.preventDefault() },
    input,
    button("Add note", add, { type: "submit" }),
  );
}

export function runView({ signal }) {
  const image = h("img", { alt: "What the patient sees" });
  const phase = region(".phase", (name, left) =>
    badge([PHASES[name][0], left].filter(Boolean).join(" "), PHASES[name][1]),
  );
  // Messages lie over the picture, so that no control moves under a finger.
  const alerts = region(".alerts.stack.tight", (hint, ...faults) => [
    faults.map((text) => text && notice("bad", text)),
    hint && notice("info", hint),
  ]);
  const [measures, bars, feet, belt] = [tiles(), clearances(), tracking(), beltCard()];
  const flow = region(".pair", pauseAndRest);
  const levels = region("section.card.stack.tight", levelsCard);
  const send = region(".stack.tight", sendButtons);
  const notes = region("ol.timed", (all) =>
    all
      .toReversed()
      .map(({ time_s, text }) =>
        h("li", null, h("time", null, clock(time_s)), h("span.notes", null, text)),
      ),
  );
  showPicture(image, "screen");
  const escape = (event) =>
    event.key === "Escape" && !event.repeat && !event.target.matches("input") && stopEverything();
  window.addEventListener("keydown", escape, { signal });
  watch((visit) => {
    if (visit?.stage !== "running") return;
    const { session } = visit,
      { status } = session;
    phase.show(
      status.phase,
      status.phase === "rest" && status.phase_left_s !== null && clock(status.phase_left_s),
    );
    alerts.show(
      hintFor(status, visit.belt?.control),
      status.message,
      session.too_fast && "The belt is faster than this patient's speed limit. Slow it down.",
    );
    measures.show(session);
    bars.show(status.crossings);
    feet.show(
      SIDES.map((side) => [
        side,
        status.foot_state[side] === "lost",
        Math.round(status.quality[side] * 20) * 5,
      ]),
    );
    flow.show(status.phase);
    belt.update(visit);
    levels.show(
      session.tasks.map((task) => [
        task,
        +status.levels[task].toFixed(1),
        status.held.includes(task),
      ]),
    );
    send.show(status.phase === "walking");
    notes.show(session.notes);
  }, signal);
  return h(
    ".stack.run",
    null,
    measures,
    h(
      ".with-side",
      null,
      h(
        ".stack",
        null,
        h(".picture.screen", null, image, phase, alerts),
        h(".under", null, card("Last clearances", bars), card("Tracking", feet)),
      ),
      h(
        ".controls",
        null,
        flow,
        belt,
        levels,
        card("Send an obstacle", send),
        card(null, noteForm(), notes),
      ),
    ),
  );
}

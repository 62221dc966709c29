// Choosing what to train: a session of the programme, or a scene.

import { get, remove } from "./api.js";
import { badge, button, fill, h, icon, notice, toast } from "./dom.js";
import { choiceField, dialog } from "./forms.js";
import { live } from "./live.js";
import { go } from "./routes.js";
import { sceneForm } from "./scene_form.js";
import { startSession } from "./visit_actions.js";
import { minutes, number, taskName } from "./words.js";

function picture(choice) {
  const image = h("img", {
    src: `/api/scenes/picture?${new URLSearchParams({ visit: live.visit.id, ...choice })}`,
    alt: "",
    loading: "lazy",
    onerror: () => image.remove(),
  });
  return h(".thumb", null, icon("camera"), image);
}

function deleteForm({ name, title }, deleted) {
  const run = async () => {
    await remove(`scenes?${new URLSearchParams({ scene: name })}`);
    await deleted();
    toast("The scene has been deleted.");
  };
  dialog({
    title: `Delete ${title ?? name}?`,
    body: h("p", null, "It goes for every patient. Sessions that were held with it are kept."),
    actions: [{ label: "Delete", run, look: ".danger" }],
  });
}

function stepForm({ sessions, done }, step, chosen) {
  const steps = Array.from({ length: sessions }, (_, i) => [
    i + 1,
    i === done ? `${i + 1} (next)` : String(i + 1),
  ]);
  const hint = "Once it has been held, the programme goes on from there.";
  const fields = { step: choiceField("Session", step, steps, { hint }) };
  dialog({
    title: "Repeat or skip sessions",
    fields,
    body: fields.step,
    actions: [{ label: "Choose", run: (answers) => chosen(answers.step) }],
  });
}

export async function chooseView({ visit, track }) {
  const [grid, chosenCard] = [h(".scenes"), h(".card.stack.chosen")];
  let options, listed;
  let step = track.next?.step ?? track.programme?.sessions; // the last, once all are done
  const loadStep = (other) => {
    step = other;
    return load();
  };

  async function load(name) {
    listed = await get(`scenes?visit=${visit.id}${step ? `&step=${step}` : ""}`);
    const next = listed.planned;
    const planned = next && {
      ...next,
      title: `Session ${next.step} of ${track.programme.sessions}`,
      purpose: `Week ${next.week}. ${next.purpose}`,
      choice: { step: next.step },
      tag: badge("Programme", "info"),
    };
    const scenes = listed.scenes.map((one) => ({
      ...one,
      choice: { scene: one.name },
      tag: one.own && badge("Your own"),
    }));
    options = [
      planned,
      ...scenes.filter((one) => one.own),
      ...scenes.filter((one) => !one.own),
    ].filter(Boolean);
    fill(
      grid,
      options.map((option) => (option.card = cardOf(option))),
    );
    choose(options.find((one) => name && one.name === name) ?? options.find((one) => !one.problem));
  }

  function cardOf(option) {
    if (option.problem)
      return h(
        ".scene",
        null,
        notice("warn", option.problem, `${option.name} cannot be used`),
        option.own && button("Delete", () => deleteForm(option, load), { look: ".quiet" }),
      );
    return h(
      "button.scene",
      { type: "button", onclick: () => choose(option) },
      picture(option.choice),
      option.tag,
      h("b", null, option.title),
      h("small", null, option.purpose),
    );
  }

  function choose(option) {
    options.forEach((one) => !one.problem && (one.card.ariaPressed = String(one === option)));
    const level = ([kind, start]) =>
      h(
        "div",
        null,
        h("dt", null, taskName(kind)),
        h(
          "dd",
          null,
          `Level ${number(start, 1)}`,
          option.carried.includes(kind) && h("small", null, " as last time"),
        ),
      );
    fill(
      chosenCard,
      h("div", null, h("h2", null, option.title), h("p.soft", null, option.purpose)),
      h(
        "dl.facts",
        null,
        h("div", null, h("dt", null, "Walking"), h("dd", null, minutes(option.walking_s))),
        Object.entries(option.levels).map(level),
      ),
      h(
        ".stack.tight",
        null,
        button("Start", () => startSession(option.choice), {
          look: ".primary.large",
          mark: "play",
        }),
        button("Change", () => sceneForm(option, listed.form, listed.levels, load), {
          mark: "sliders",
        }),
        option.step &&
          button("Another session", () => stepForm(track.programme, step, loadStep)),
        option.own && button("Delete", () => deleteForm(option, load), { mark: "erase" }),
        button("Back to set-up", () => go("/visit"), { look: ".quiet" }),
      ),
    );
  }

  await load();
  return h(
    ".stack",
    null,
    track.problem && notice("warn", track.problem, "The programme cannot be used"),
    h(".with-side.choose", null, grid, chosenCard),
  );
}

// Choosing what to train: the programme's next session, or a scene.

import { get } from "./api.js";
import { badge, button, fill, h, icon, notice } from "./dom.js";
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

export async function chooseView({ visit, track }) {
  const [grid, chosenCard] = [h(".scenes"), h(".card.stack.chosen")];
  let options, listed;

  async function load(name) {
    listed = await get(`scenes?visit=${visit.id}`);
    const { next } = track;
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
      return h(".scene", null, notice("warn", option.problem, `${option.name} cannot be used`));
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
        button("Back to set-up", () => go("/visit"), { look: ".quiet" }),
      ),
    );
  }

  await load();
  return h(".with-side.choose", null, grid, chosenCard);
}

// Changes a scene's duration, aim, tasks, sizes and side: for one session, or as a scene of one's own.

import { post } from "./api.js";
import { h, toast } from "./dom.js";
import { checkField, choiceField, dialog, numberField, textField } from "./forms.js";
import { live } from "./live.js";
import { startSession } from "./visit_actions.js";
import { taskName } from "./words.js";

const FEET = {
  both: "Both feet",
  left: "Left",
  right: "Right",
  either: "Either, at random",
  affected: "Affected side",
};
const SETTINGS = [
  ["park", "Park"],
  ["street", "Street"],
  ["forest", "Forest"],
];

/** Makes a field give undefined while it is untouched, so that the scene keeps its own value. */
function ifChanged(field) {
  const first = field.read();
  return Object.assign(field, {
    change: () => (field.read() === first ? undefined : field.read()),
  });
}

function taskBlock({ kind, sides, sizes, usual }, option) {
  const task = option.tasks[kind] ?? usual;
  const used = checkField(taskName(kind), kind in option.tasks);
  const start = +(option.levels[kind] ?? option.known[kind] ?? task.level).toFixed(1);
  const level = ifChanged(numberField("Level", start, { min: 1, max: 10, required: true }));
  const highest = ifChanged(
    numberField("Highest level", task.max_level, { min: 1, max: 10, required: true }),
  );
  const side =
    sides.length > 0 &&
    ifChanged(
      choiceField(
        "Side",
        task.side,
        sides.map((one) => [one, FEET[one]]),
      ),
    );
  const sized = sizes.map(({ name, label, ...limits }) => [
    name,
    ifChanged(
      numberField(label, Array.isArray(task[name]) ? null : task[name], {
        ...limits,
        placeholder: "By level",
      }),
    ),
  ]);
  const fields = h(".fields", { role: "group", "aria-label": taskName(kind) });
  used.control.onchange = () =>
    fields.replaceChildren(
      ...[level, highest, side, ...sized.map(([, field]) => field)].filter(
        (field) => field && used.read(),
      ),
    );
  used.control.onchange();
  const read = () => {
    if (!used.read()) return null;
    if (level.change() > highest.read())
      throw new Error(`${taskName(kind)}: the level is above the highest level. Change either.`);
    const changes = {
      level: level.change(),
      max_level: highest.change(),
      side: side ? side.change() : undefined,
      sizes: Object.fromEntries(sized.map(([name, field]) => [name, field.change()])),
    };
    return [kind, changes];
  };
  return Object.assign(h(".task", null, used, fields), { read });
}

/** `form` lists the kinds of task. `saved` is called with the name of a scene that was saved. */
export function sceneForm(option, form, known, saved) {
  const walking = ifChanged(
    numberField("Walking time (min)", option.walking_s, {
      scale: 1 / 60,
      min: 0.1,
      max: 240,
      placeholder: "Until stopped",
      required: Boolean(option.walking_s),
    }),
  );
  const aim = ifChanged(
    numberField("Success to aim at (%)", option.success_rate, {
      scale: 100,
      min: 50,
      max: 95,
      required: true,
    }),
  );
  const setting = ifChanged(choiceField("Setting", option.setting, SETTINGS));
  const title = textField(
    "Name, if you save it",
    option.own ? option.title : `My ${option.title.toLowerCase()}`,
    { maxLength: 100 },
  );
  const ticked = (task) => Number(task.kind in option.tasks);
  const tasks = form
    .toSorted((a, b) => ticked(b) - ticked(a))
    .map((task) => taskBlock(task, { ...option, known }));
  const choice = () => ({
    ...option.choice,
    changes: {
      walking_s: walking.change(),
      setting: setting.change(),
      success_rate: aim.change(),
      tasks: Object.fromEntries(tasks.map((task) => task.read()).filter(Boolean)),
    },
  });
  const save = async () => {
    if (!title.read().trim())
      throw Object.assign(new Error(), { fields: { title: "Give the scene a name." } });
    const { name } = await post("scenes", {
      visit: live.visit.id,
      title: title.read(),
      ...choice(),
    });
    await saved(name);
    toast("Saved as a scene of your own.");
  };
  dialog({
    title: `Change ${option.title}`,
    wide: true,
    fields: { title },
    body: [h(".fields.four", null, walking, aim, setting, title), h(".tasks", null, tasks)],
    actions: [
      { label: "Save as my own", run: save },
      { label: "Start", run: () => startSession(choice()) },
    ],
  });
}

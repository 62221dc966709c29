// Set-up: mark the belt and the patches (once), stand still, read the verdict.

import { button, facts, fill, h, notice, region } from "./dom.js";
import { live, refreshed, showPicture, watch } from "./live.js";
import { POINTS, marksLayer, plan } from "./marks.js";
import { go } from "./routes.js";
import { adjustments, regionOutline } from "./setup_adjust.js";
import { act, startSession } from "./visit_actions.js";
import { SIDES, amount, minutes } from "./words.js";

const VERDICTS = {
  good: ["good", "Tracking is good", "Both patches and the belt are seen clearly."],
  fair: ["warn", "Tracking is fair", "You can train, but clearances will be less exact."],
  poor: ["bad", "Tracking is poor", "Steps may be missed. Mend this before you train."],
};

function marking(layer, points, { example, mirrored }) {
  const named = Object.fromEntries(points.map((point, i) => [POINTS[i][0], point]));
  const { left, right, ...belt_corners_px } = named;
  const send = () => act("marks", { belt_corners_px, patch_px: { left, right } });
  const complete = points.length === POINTS.length;
  return [
    h("h2", null, "Mark the belt and the patches"),
    h(
      "p.soft",
      null,
      "With the patient on the belt, click each point in the picture. Left and right are the patient's.",
    ),
    h(
      ".guide",
      null,
      plan(points.length, mirrored),
      h(
        "ol.todo",
        null,
        POINTS.map(([, label], i) =>
          h(
            i < points.length ? "li.done" : "li",
            { "aria-current": i === points.length ? "step" : null },
            label,
          ),
        ),
      ),
    ),
    complete && h("small", null, "Drag a mark to move it."),
    button("Use these marks", send, { look: ".primary.large", disabled: !complete }),
    h(
      ".row",
      null,
      button("Undo", () => layer.place(points.slice(0, -1)), { disabled: !points.length }),
      button("Clear all", () => layer.place([]), { disabled: !points.length }),
      example &&
        button(
          "Mark them for me",
          () =>
            layer.place(
              POINTS.map(([name]) => example.belt_corners_px[name] ?? example.patch_px[name]),
            ),
          { look: ".quiet" },
        ),
    ),
  ];
}

function verdictOf(result, next) {
  const { verdict, advice, belt } = result;
  const [tone, title, text] = VERDICTS[verdict];
  const poor = verdict === "poor";
  const both = (name, ...how) =>
    SIDES.map((side) => amount(result[side][name], ...how)).join(" / ");
  const choose = button(
    next ? "Choose something else" : "Choose a scene",
    () => go("/visit/choose"),
    { look: next || poor ? "" : ".primary.large" },
  );
  return [
    notice(tone, [text, advice.map((line) => h("p.advice", null, line))], title),
    poor && button("Stand still again", () => act("stand"), { look: ".primary.large" }),
    next &&
      !poor && [
        button(`Start session ${next.step}`, () => startSession({ step: next.step }), {
          look: ".primary.large",
          mark: "play",
        }),
        h(
          "small.centred",
          null,
          `${next.programme}, week ${next.week}, ${minutes(next.walking_s)}`,
        ),
      ],
    poor ? button("Train anyway", () => go("/visit/choose")) : choose,
    facts([
      ["Belt", `${amount(belt.length_m, "m", 2)} \u00d7 ${amount(belt.width_m, "m", 2)}`],
      ["Belt surface error", amount(belt.plane_error_m, "mm", 1, 1000)],
      ["Jitter, left / right", both("jitter_m", "mm", 1, 1000)],
      ["Seen, left / right", both("seen_share", "%", 0, 100)],
    ]),
  ];
}

const standing = (busy, progress) => [
  h("h2", null, busy ? "Standing still\u2026" : "Ask the patient to stand still"),
  h(
    "ul.checks",
    null,
    [
      "The belt is stopped",
      "Both feet are flat, side by side, pointing ahead",
      "Both patches are outlined in the picture",
    ].map((text) => h("li", null, text)),
  ),
  busy ? progress : button("Stand still", () => act("stand"), { look: ".primary.large" }),
];

export function setupView({ visit, track, signal }) {
  const image = h("img", { alt: "The camera's picture", draggable: false });
  const [guide, progress] = [h(".stack"), h("progress", { max: 1, "aria-label": "Standing" })];
  const layer = marksLayer(visit.setup.size, (points) =>
    fill(guide, marking(layer, points, visit.setup)),
  );
  const outline = region(
    ".outline",
    (corners) => corners && regionOutline(corners, visit.setup.size),
  );
  const picture = h(".picture", null, image, outline, layer);
  picture.style.aspectRatio = visit.setup.size.join(" / ");
  layer.place([]);
  const problem = region("div", (text) => text && notice("bad", text));
  let adjusting = false;
  const adjust = (on) => () => {
    adjusting = on;
    return refreshed();
  };
  const panel = region(".stack", (step, result) => {
    if (step === "marks") return guide;
    if (step === "adjust")
      return [adjustments(live.visit.setup), button("Done", adjust(false), { look: ".primary" })];
    return [
      result ? verdictOf(result, track.next) : standing(step === "standing", progress),
      h(
        ".again",
        null,
        result &&
          result.verdict !== "poor" &&
          button("Stand again", () => act("stand"), { look: ".quiet" }),
        button("Mark again", () => act("unmark"), { look: ".quiet" }),
        button("Adjust", adjust(true), { look: ".quiet" }),
      ),
    ];
  });
  showPicture(image, "camera");
  watch((now) => {
    if (!now?.setup) return;
    const { step, result } = now.setup;
    layer.hidden = step !== "marks";
    progress.value = now.setup.progress;
    outline.show(adjusting && now.setup.region_px);
    problem.show(now.setup.problem);
    panel.show(...(adjusting && step !== "marks" ? ["adjust"] : [step, result]));
  }, signal);
  return h(".with-side", null, picture, h(".card.stack", null, problem, panel));
}

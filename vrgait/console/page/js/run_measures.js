// The live figures of a running session.

import { badge, h, region } from "./dom.js";
import { DASH, SIDES, capital, clock, number } from "./words.js";

const SOURCES = {
  device: "from the treadmill",
  typed: "as typed",
  recorded: "simulated",
  feet: "from the feet",
};
const FULL_BAR_M = 0.2;

const tile = (label, value, unit, note) =>
  h(
    ".tile",
    { role: "group", "aria-label": label },
    h("small", null, label),
    h("p", null, h("b", null, value), " ", h("small", null, unit)),
    h("small", null, note),
  );

export const tiles = () =>
  region(".card.tiles", ({ status, walking_s, bouts }) => {
    const { score } = status;
    const bout = bouts > 1 ? `, bout ${Math.min(status.bout + 1, bouts)} of ${bouts}` : "";
    return [
      tile(
        "Time",
        clock(status.walked_s),
        walking_s ? `of ${clock(walking_s)}` : "",
        `${number(score.walked_m)} m${bout}`,
      ),
      tile("Speed", number(status.belt_speed_mps, 2), "m/s", SOURCES[status.belt_source]),
      tile("Cadence", number(status.cadence_spm), "", "steps a minute"),
      SIDES.map((side) =>
        tile(
          `${capital(side)} step`,
          h(`span.${side}`, null, number(status.step_length_m[side], 0, 100)),
          "cm",
          "length",
        ),
      ),
      tile(
        "Success",
        number(status.success_pct),
        "%",
        `${score.cleared} of ${score.cleared + score.hit}`,
      ),
    ];
  });

function bar({ lead, outcome, kind, lead_toe_clearance_m: clearance_m, reason }) {
  const column = h("i");
  column.style.height = `${Math.min(Math.max((clearance_m ?? 0) / FULL_BAR_M, 0.04), 1) * 34}px`;
  const word = { hit: "hit", unscored: "unscored" }[outcome] ?? lead ?? DASH;
  return h(
    `li.${outcome}.${lead ?? ""}`,
    { title: reason ?? `${capital(kind)} ${outcome}` },
    h("b", null, number(clearance_m, 0, 100)),
    column,
    h("small", null, word),
  );
}

export const clearances = () =>
  region("div", (crossings) =>
    crossings.length
      ? [h("ol.bars", null, crossings.map(bar)), h("small.legend", null, "Leading toe, cm")]
      : h("p.soft.bars", null, "Each hurdle and puddle appears here once it has been crossed."),
  );

export const tracking = () =>
  region(".stack.tight", (feet) =>
    feet.map(([side, lost, percent]) => {
      const [word, tone] = lost
        ? ["Not seen", "bad"]
        : percent >= 60
          ? ["Good", "good"]
          : percent >= 40
            ? ["Fair", "warn"]
            : ["Poor", "bad"];
      return h(
        ".row.apart",
        null,
        h("span", null, `${capital(side)} foot`),
        badge(lost ? word : `${word}, ${percent} %`, tone),
      );
    }),
  );

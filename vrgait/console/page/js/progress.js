// Progress across sessions: one small plot for each measure, with a point for each session.

import { h, svg } from "./dom.js";
import { amount, day, number, shortDay, taskName } from "./words.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [270, 124, 34, 10, 10, 22];
const sided = (name) => ({ left: `left_${name}`, right: `right_${name}` });
const PLOTS = [
  { title: "Walking speed", unit: "m/s", digits: 2, least: 0.2, lines: { both: "speed_mps" } },
  { title: "Obstacles cleared", unit: "%", range: [0, 100], lines: { both: "cleared_pct" } },
  {
    title: "Toe clearance",
    unit: "cm",
    digits: 1,
    scale: 100,
    least: 4,
    lines: { both: "lead_toe_clearance_m" },
  },
  { title: "Step length", unit: "cm", scale: 100, least: 10, lines: sided("step_length_m") },
  {
    title: "Stride time variability",
    unit: "%",
    digits: 1,
    least: 2,
    lines: { both: "stride_time_cv_pct" },
  },
  { title: "Distance", unit: "m", least: 20, lines: { both: "distance_m" } },
];

/** Round limits at least `least` apart, so that noise does not look like change. */
function limits(values, least) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const span = Math.max(high - low, least);
  const decade = 10 ** Math.floor(Math.log10(span / 2));
  const step = decade * (span / decade > 10 ? 4 : span / decade > 5 ? 2 : 1);
  const from = Math.floor((low + high - span) / 2 / step) * step;
  const bottom = low >= 0 ? Math.max(from, 0) : from;
  return [
    bottom,
    bottom + Math.ceil((Math.max(high, bottom + span) - bottom) / step - 1e-9) * step,
  ];
}

function plot({ title, unit, digits = 0, scale = 1, least, range, lines }, sessions, source) {
  const series = Object.entries(lines)
    .map(([side, key]) => ({
      side,
      points: sessions
        .map((one, i) => [i, one.result[source][key]])
        .filter(([, value]) => Number.isFinite(value)),
    }))
    .filter(({ points }) => points.length);
  if (!series.length) return null;
  const [low, high] =
    range ??
    limits(
      series.flatMap(({ points }) => points.map(([, value]) => value * scale)),
      least,
    );
  const last = sessions.length - 1;
  const x = (i) => LEFT + 6 + (last ? i / last : 0.5) * (WIDTH - LEFT - RIGHT - 6);
  const y = (value) => TOP + ((high - value) / (high - low)) * (HEIGHT - TOP - BOTTOM);
  const grid = [low, (low + high) / 2, high].map((value) => [
    svg("line", { x1: LEFT, x2: WIDTH, y1: y(value), y2: y(value) }),
    svg("text", { x: LEFT - 5, y: y(value) + 4, "text-anchor": "end" }, String(+value.toFixed(2))),
  ]);
  const dates = (
    last
      ? [
          [0, "start"],
          [last, "end"],
        ]
      : [[0, "middle"]]
  ).map(([i, anchor]) =>
    svg("text", { x: x(i), y: HEIGHT - 4, "text-anchor": anchor }, shortDay(sessions[i].started)),
  );
  const drawn = series.map(({ side, points }) =>
    svg(
      "g",
      { class: side },
      svg("path", { d: `M${points.map(([i, value]) => `${x(i)} ${y(value * scale)}`).join("L")}` }),
      points.map(([i, value]) =>
        svg(
          "circle",
          { cx: x(i), cy: y(value * scale), r: last > 40 ? 1.5 : 3 },
          svg("title", null, `${day(sessions[i].started)}: ${amount(value, unit, digits, scale)}`),
        ),
      ),
    ),
  );
  const at = (end) =>
    series.map(({ side, points }) =>
      h(
        `span.${side}`,
        null,
        side === "both" ? "" : `${side[0].toUpperCase()}\u00a0`,
        number(points.at(end)[1], digits, scale),
        " ",
      ),
    );
  return h(
    "figure.card.plot",
    null,
    h(
      "figcaption",
      null,
      h("h3", null, title),
      h("span", null, h("b", null, at(-1)), h("small", null, unit)),
      h(
        "small",
        null,
        series[0].points.length > 1 ? ["First: ", at(0), unit] : "One session so far",
      ),
    ),
    svg(
      "svg",
      { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": `${title} in each session` },
      grid,
      dates,
      drawn,
    ),
  );
}

export function progressPlots(history) {
  const sessions = history.filter((one) => one.result);
  const tasks = [...new Set(sessions.flatMap((one) => Object.keys(one.result.levels)))];
  const levels = tasks.map((task) => ({
    title: `${taskName(task)}: level`,
    unit: "of 10",
    digits: 1,
    range: [0, 10],
    lines: { both: task },
  }));
  return [
    ...PLOTS.map((one) => plot(one, sessions, "measures")),
    ...levels.map((one) => plot(one, sessions, "levels")),
  ].filter(Boolean);
}

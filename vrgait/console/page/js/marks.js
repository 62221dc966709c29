// The six points that a therapist marks on the camera's picture: by touch, mouse or keyboard.

import { fill, h, svg } from "./dom.js";

export const POINTS = [
  ["front_left", "Front left corner of the belt"],
  ["front_right", "Front right corner"],
  ["back_right", "Back right corner"],
  ["back_left", "Back left corner"],
  ["left", "Patch on the left shoe"],
  ["right", "Patch on the right shoe"],
];
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** A layer over a picture of `size` pixels. `changed` gets the points so far, in the order above. */
export function marksLayer([width, height], changed) {
  const layer = h(".marks", {
    tabIndex: 0,
    role: "application",
    "aria-label": "Camera picture. Click a point, or press Enter and move it with the arrow keys.",
  });
  const outline = svg("polygon");
  let points = [],
    chosen = -1;
  const within = ([x, y]) => [
    Math.min(Math.max(x, 0), width - 1),
    Math.min(Math.max(y, 0), height - 1),
  ];
  const under = (event) => {
    const box = layer.getBoundingClientRect();
    return within([
      ((event.clientX - box.left) / box.width) * width - 0.5,
      ((event.clientY - box.top) / box.height) * height - 0.5,
    ]);
  };

  function draw() {
    outline.setAttribute("points", points.slice(0, 4).join(" "));
    fill(
      layer,
      svg("svg", { viewBox: `0 0 ${width} ${height}` }, outline),
      points.map(([x, y], i) => {
        const mark = h(
          i === chosen ? ".mark.chosen" : ".mark",
          { "data-point": i },
          h("span", null, ["1", "2", "3", "4", "L", "R"][i]),
        );
        Object.assign(mark.style, {
          left: `${((x + 0.5) / width) * 100}%`,
          top: `${((y + 0.5) / height) * 100}%`,
        });
        return mark;
      }),
    );
    changed(points);
  }

  const add = (point) => (chosen = points.length < POINTS.length ? points.push(point) - 1 : -1);
  layer.onpointerdown = (event) => {
    const grabbed = event.target.closest(".mark");
    // The two patches may lie close together, so marks can be dragged only once all are there.
    if (grabbed && points.length === POINTS.length) chosen = Number(grabbed.dataset.point);
    else add(under(event));
    layer.setPointerCapture(event.pointerId);
    draw();
  };
  layer.onpointermove = (event) => {
    if (chosen < 0 || !layer.hasPointerCapture(event.pointerId)) return;
    points[chosen] = under(event);
    draw();
  };
  layer.onkeydown = (event) => {
    const step = ((event.shiftKey ? 20 : 1) * width) / 960;
    if (event.key === "Enter") {
      if (points.length < POINTS.length) add(points.at(-1) ?? [width / 2, height / 2]);
      else chosen = (chosen + 1) % POINTS.length;
    } else if (event.key in ARROWS && chosen >= 0)
      points[chosen] = within(
        points[chosen].map((at, axis) => at + step * ARROWS[event.key][axis]),
      );
    else return;
    event.preventDefault();
    draw();
  };
  layer.place = (all) => {
    points = [...all];
    chosen = points.length - 1;
    draw();
  };
  return layer;
}

/** The belt as a camera in front of it sees it, with the next point to mark lit up. */
export function plan(next, mirrored) {
  const places = [
    [14, 120],
    [96, 120],
    [82, 16],
    [28, 16],
    [42, 58],
    [68, 58],
  ].map(([x, y]) => [mirrored ? x : 110 - x, y]);
  return svg(
    "svg",
    { class: "plan", viewBox: "0 0 110 152", "aria-hidden": true },
    svg("polygon", { points: places.slice(0, 4).join(" "), class: "deck" }),
    [42, 68].map((x) =>
      svg("rect", { x: x - 8, y: 40, width: 16, height: 46, rx: 8, class: "shoe" }),
    ),
    places.map(([x, y], i) =>
      svg(
        "g",
        { class: i === next ? "next" : i < next ? "done" : "" },
        svg("circle", { cx: x, cy: y, r: 10 }),
        svg("text", { x, y: y + 4 }, "1234LR"[i]),
      ),
    ),
    svg("text", { x: 55, y: 147, class: "front" }, "Front, by the camera"),
  );
}

// Draws the slice of a map through the sliders' values, over the two parameters that are chosen.
const map = JSON.parse(document.getElementById("map").dataset.map);
const drawing = document.querySelector("#map svg");
const choices = [...document.querySelectorAll("#map select")];
const sliders = [...document.querySelectorAll("#map input")];
const [left, right, top_, bottom] = [80, 716, 20, 312];
const short = (value) => String(Number(value.toPrecision(5)));

function add(parent, tag, attributes, text = "") {
  const element = parent.appendChild(document.createElementNS(drawing.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

// The part of a polygon where a linear function of its corners is not negative.
function clipped(polygon, height) {
  return polygon.flatMap((corner, index) => {
    const next = polygon[(index + 1) % polygon.length];
    const [here, there] = [height(corner), height(next)];
    const crossing = corner.map((value, axis) => value + ((next[axis] - value) * here) / (here - there));
    return [...(here >= 0 ? [corner] : []), ...(here * there < 0 ? [crossing] : [])];
  });
}

function draw(event) {
  if (choices[0].value === choices[1].value) {
    const other = choices.find((choice) => choice !== event.target);
    other.selectedIndex = (other.selectedIndex + 1) % sliders.length;
  }
  const [across, up] = choices.map((choice) => choice.selectedIndex);
  const valueAt = (axis, share) => map.ranges[axis][0] + share * (map.ranges[axis][1] - map.ranges[axis][0]);
  sliders.forEach((slider, axis) => {
    slider.parentElement.hidden = axis === across || axis === up;
    slider.nextElementSibling.textContent = short(valueAt(axis, slider.valueAsNumber));
  });
  const point = ([x, y]) => sliders.map((slider, axis) => valueAt(axis, axis === across ? x : axis === up ? y : slider.valueAsNumber));
  const pixel = ([x, y]) => [left + x * (right - left), bottom - y * (bottom - top_)];
  drawing.querySelectorAll(":scope > :not(.paper)").forEach((element) => element.remove());
  for (const share of [0, 0.25, 0.5, 0.75, 1]) {
    const [x, y] = pixel([share, share]);
    add(drawing, "text", { class: "tick middle", x, y: bottom + 20 }, short(valueAt(across, share)));
    add(drawing, "text", { class: "tick end", x: left - 10, y: y + 4 }, short(valueAt(up, share)));
  }
  map.regions.forEach(([formula, inequalities], index) => {
    const height = ([constant, ...rates]) => (corner) => point(corner).reduce((sum, value, axis) => sum + value * rates[axis], constant);
    const polygon = inequalities.map(height).reduce(clipped, [[0, 0], [1, 0], [1, 1], [0, 1]]).map(pixel);
    if (polygon.length < 3) return;
    const shape = add(drawing, "polygon", { class: "region", points: polygon.join(" "), fill: `hsl(${(210 + 137 * index) % 360},60%,82%)` });
    add(shape, "title", {}, `${index + 1}: ${formula}`);
    const [x, y] = [0, 1].map((axis) => polygon.reduce((sum, corner) => sum + corner[axis], 0) / polygon.length);
    const hasRoom = [[-12, 0], [12, 0], [0, -8], [0, 8]].every(([dx, dy]) => shape.isPointInFill(new DOMPoint(x + dx, y + dy)));
    if (hasRoom) add(drawing, "text", { class: "name middle", x, y: y + 4 }, index + 1);
  });
}

document.getElementById("map").addEventListener("input", draw);
document.getElementById("map").hidden = false;
draw();

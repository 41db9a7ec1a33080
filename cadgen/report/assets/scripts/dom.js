// Makes elements. Text only ever goes in as text, since some of it is the user's.

function filled(element, attributes, children) {
  setAttributes(element, attributes);
  element.append(...children);
  return element;
}

export function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
}

export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function swatch(colour) {
  return html("i", { class: "swatch", style: `background: ${colour}` });
}

/** Where a pointer event is within an element, in CSS pixels from its top left corner. */
export function pointerIn(element, event) {
  const box = element.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

/** Shows a tip beside a point of its parent, on whichever side has more room. */
export function showTip(tip, [x, y], ...children) {
  const GAP = 14;
  const { clientWidth: width, clientHeight: height } = tip.parentElement;
  tip.replaceChildren(...children);
  tip.hidden = false;
  const left = x < width / 2 ? x + GAP : x - GAP - tip.offsetWidth;
  tip.style.left = `${Math.max(Math.min(left, width - tip.offsetWidth), 0)}px`;
  tip.style.top = `${Math.max(Math.min(y + GAP, height - tip.offsetHeight), 0)}px`;
}

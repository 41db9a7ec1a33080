// The input angle, which the parts and the plots follow, and the controls that set it.

import { html } from "./dom.js";
import { FULL_TURN } from "./numbers.js";

const DEGREES_PER_SECOND = 60;

// After a stall, such as a spell in a hidden tab, the motion goes on from where it was.
const LONGEST_STEP_SECONDS = 0.25;

export class Clock {
  angle = 0;
  #followers = [];
  #request = null;
  #direction = 1;

  /** `end` is the cycle's last angle. A cycle that is not whole turns plays there and back. */
  constructor(end) {
    this.end = end;
  }

  get playing() {
    return this.#request !== null;
  }

  /** Calls back with the angle, now and at every change. */
  follow(follower) {
    this.#followers.push(follower);
    follower(this.angle);
  }

  /** Stops at an angle. */
  seek(angle) {
    cancelAnimationFrame(this.#request);
    this.#request = null;
    this.#set(Math.min(Math.max(angle, 0), this.end));
  }

  pause() {
    this.seek(this.angle);
  }

  play() {
    let before = null;
    const step = (now) => {
      this.#request = requestAnimationFrame(step);
      this.#advance(DEGREES_PER_SECOND * Math.min((now - (before ?? now)) / 1000, LONGEST_STEP_SECONDS));
      before = now;
    };
    this.#request ??= requestAnimationFrame(step);
    this.#set(this.angle);
  }

  #advance(degrees) {
    const angle = this.angle + this.#direction * degrees;
    if (this.end % FULL_TURN === 0) return this.#set(angle % this.end);
    if (angle < 0 || angle > this.end) this.#direction *= -1;
    this.#set(Math.min(Math.max(angle, 0), this.end));
  }

  #set(angle) {
    this.angle = angle;
    for (const follower of this.#followers) follower(angle);
  }
}

/** Wires up the play button, the slider and the angle's box, and marks the checks' angles on the slider. */
export function connectTransport(transport, clock, marks) {
  const [button, slider, box] = ["#play", "#slider", "#angle"].map((id) => transport.querySelector(id));
  slider.max = box.max = clock.end;
  button.addEventListener("click", () => (clock.playing ? clock.pause() : clock.play()));
  slider.addEventListener("input", () => clock.seek(slider.valueAsNumber));
  box.addEventListener("focus", () => clock.pause());
  box.addEventListener("input", () => Number.isFinite(box.valueAsNumber) && clock.seek(box.valueAsNumber));
  clock.follow((angle) => {
    slider.value = angle;
    if (box.valueAsNumber !== angle) box.value = document.activeElement === box ? angle : angle.toFixed(1);
    button.ariaLabel = clock.playing ? "Pause" : "Play";
  });
  for (const { angle, status } of marks.filter((mark) => mark.angle !== null)) {
    slider.before(html("i", { class: `notch ${status}`, style: `--share: ${angle / clock.end}` }));
  }
  transport.hidden = false;
}

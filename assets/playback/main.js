// Plays a simulation on its plan. Every frame is already here, so nothing goes to the server.

import { Scene } from "./scene.js";

const WHOLE_PERIOD_MS = 30_000;
const SLOWEST_FRAME_MS = 250;
const players = new WeakMap();

class Player {
  constructor(parent) {
    this.root = parent.querySelector(".cz-playback");
    [this.play, this.day, this.time, this.scrubber] = this.root.querySelectorAll("button, select, input");
    this.play.onclick = () => (this.playing ? this.pause() : this.start());
    this.scrubber.oninput = () => this.jump(this.scrubber.valueAsNumber);
    this.day.onchange = this.time.onchange = () => this.jump(this.frameAt(this.day.value, this.time.value));
  }

  load(data) {
    if (data.version === this.data?.version) return;
    this.data = data;
    this.scene = new Scene(this.root, data);
    this.scrubber.max = data.times.length - 1;
    this.day.replaceChildren(...[...new Set(data.days)].map((day) => new Option(day)));
    this.listedDay = null;
    // The moment outlives an edit, a page switch and a refresh. At first it is that of the strongest flow.
    const [day, time] = JSON.parse(sessionStorage.getItem("crosszone.playback") ?? "[]");
    this.show(data.days.includes(day) ? this.frameAt(day, time) : this.scene.busiestFrame());
  }

  /** The frame that holds this time of day, or else the day's first. */
  frameAt(day, time) {
    const { days, times } = this.data;
    return Math.max(days.indexOf(day), days.findLastIndex((one, frame) => one === day && times[frame] <= time));
  }

  show(frame) {
    const { days, times } = this.data;
    if (this.listedDay !== days[frame]) {
      this.day.value = this.listedDay = days[frame];
      this.time.replaceChildren(...times.filter((_, at) => days[at] === days[frame]).map((time) => new Option(time)));
    }
    this.scrubber.value = this.frame = frame;
    this.time.value = times[frame];
    this.scrubber.ariaValueText = `${days[frame]}, ${times[frame]}`;
    this.scene.draw(frame);
  }

  jump(frame) {
    this.show(frame);
    this.pause();
  }

  start() {
    const frames = this.data.times.length;
    const first = this.frame < frames - 1 ? this.frame : 0;
    const [started, frameMs] = [performance.now(), Math.min(WHOLE_PERIOD_MS / frames, SLOWEST_FRAME_MS)];
    const advance = () => {
      const frame = first + Math.floor((performance.now() - started) / frameMs);
      if (frame >= this.data.times.length - 1) return this.jump(this.data.times.length - 1);
      if (!this.root.isConnected) return this.pause();
      if (frame !== this.frame) this.show(frame);
      this.playing = requestAnimationFrame(advance);
    };
    this.play.textContent = "Pause";
    advance();
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = null;
    this.play.textContent = "Play";
    sessionStorage.setItem("crosszone.playback", JSON.stringify([this.day.value, this.time.value]));
  }
}

export default function ({ data, parentElement }) {
  if (!players.has(parentElement)) players.set(parentElement, new Player(parentElement));
  players.get(parentElement).load(data);
}

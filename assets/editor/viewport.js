// Which part of the plan is on screen, and the grid that suits that zoom.

import { between, bounds } from "./geometry.js";

const GRID_STEPS = [0.1, 0.25, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500];
const LEAST_GRID_PIXELS = 11;
const MARGIN_PIXELS = 56;
const EMPTY_PLAN = [[0, 0], [20, 12]];

const withinZoomLimits = (pixelsPerMetre) => Math.min(Math.max(pixelsPerMetre, 0.1), 600);

export class Viewport {
  centre = [0, 0];
  pixelsPerMetre = 30;
  width = 0;
  height = 0;

  toScreen([x, y]) {
    return [
      this.width / 2 + (x - this.centre[0]) * this.pixelsPerMetre,
      this.height / 2 - (y - this.centre[1]) * this.pixelsPerMetre,
    ];
  }

  toPlan([left, top]) {
    return [
      this.centre[0] + (left - this.width / 2) / this.pixelsPerMetre,
      this.centre[1] - (top - this.height / 2) / this.pixelsPerMetre,
    ];
  }

  /** In metres, but a round number of the display unit. */
  gridStep(unitsPerMetre) {
    const wideEnough = (step) => (step / unitsPerMetre) * this.pixelsPerMetre >= LEAST_GRID_PIXELS;
    return (GRID_STEPS.find(wideEnough) ?? GRID_STEPS.at(-1)) / unitsPerMetre;
  }

  fit(points, margin = MARGIN_PIXELS) {
    const [low, high] = bounds(points.length ? points : EMPTY_PLAN);
    const room = [this.width, this.height].map((size, axis) => (size - 2 * margin) / (high[axis] - low[axis]));
    this.centre = between(low, high, 0.5);
    this.pixelsPerMetre = withinZoomLimits(Math.min(...room, 60));
  }

  /** Pans so that a point of the plan lies at a pixel. */
  pin(point, pixel) {
    const there = this.toPlan(pixel);
    this.centre = this.centre.map((value, axis) => value + point[axis] - there[axis]);
  }

  zoom(factor, pixel = [this.width / 2, this.height / 2]) {
    const point = this.toPlan(pixel);
    this.pixelsPerMetre = withinZoomLimits(this.pixelsPerMetre * factor);
    this.pin(point, pixel);
  }
}

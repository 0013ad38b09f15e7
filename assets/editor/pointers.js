// Turns mouse, pen and touch events into the tools' gestures, and into panning and zooming.

import { between, distance } from "./geometry.js";
import { TOOLS, doubleTap, pan, snapped } from "./tools.js";

const DRAG_PIXELS = 4;
const DOUBLE_TAP_MS = 400;
const REACH_PIXELS = { mouse: 10, pen: 12, touch: 20 };

export function listenToPointers(editor, canvas) {
  const down = new Map();
  let lastTap = null;

  function pointerOf(event) {
    const box = canvas.getBoundingClientRect();
    const pixel = [event.clientX - box.left, event.clientY - box.top];
    const reach = (REACH_PIXELS[event.pointerType] ?? REACH_PIXELS.mouse) / editor.view.pixelsPerMetre;
    return { pixel, point: editor.view.toPlan(pixel), reach, free: event.shiftKey, alone: event.altKey };
  }

  function pinch(before, after) {
    const point = editor.view.toPlan(between(...before, 0.5));
    editor.view.zoom(distance(...after) / (distance(...before) || 1));
    editor.view.pin(point, between(...after, 0.5));
  }

  function tap(pointer, time) {
    const again = lastTap && time - lastTap.time < DOUBLE_TAP_MS && distance(lastTap.point, pointer.point) < pointer.reach;
    lastTap = again ? null : { time, point: pointer.point };
    if (again && editor.tool === "select") doubleTap(editor, pointer);
    else editor.gesture.tap?.(pointer);
  }

  const listeners = {
    pointerdown(event, pointer) {
      // Focus comes first: it ends a rename, which the press must see.
      event.preventDefault();
      editor.root.focus({ preventScroll: true });
      canvas.setPointerCapture(event.pointerId);
      down.set(event.pointerId, pointer.pixel);
      editor.endGesture();
      editor.controls.retireRefusal();
      if (down.size > 1) return;
      const press = event.button === 0 ? TOOLS[editor.tool] : pan;
      editor.gesture = { ...press(editor, pointer), start: pointer.pixel, dragged: false };
    },
    pointermove(event, pointer) {
      const before = [...down.values()];
      if (down.has(event.pointerId)) down.set(event.pointerId, pointer.pixel);
      const { gesture } = editor;
      if (down.size === 2) {
        pinch(before, [...down.values()]);
      } else if (gesture) {
        gesture.dragged ||= distance(gesture.start, pointer.pixel) > DRAG_PIXELS;
        if (gesture.dragged) gesture.drag(pointer);
      } else if (editor.tool === "rectangle" || editor.tool === "polygon") {
        editor.cursor = snapped(editor, pointer);
      } else {
        // A small zone has no room for its name.
        canvas.parentElement.title = event.target.dataset.name ?? "";
        return false;
      }
    },
    pointerup(event, pointer) {
      down.delete(event.pointerId);
      if (editor.gesture?.dragged) editor.gesture.drop?.(pointer);
      else if (editor.gesture) tap(pointer, event.timeStamp);
      editor.endGesture();
    },
    pointercancel(event) {
      down.delete(event.pointerId);
      editor.endGesture();
    },
    pointerleave() {
      editor.cursor = null;
    },
    wheel(event, pointer) {
      // Until the editor is clicked, the wheel scrolls the page.
      if (!event.ctrlKey && !editor.root.matches(":focus-within")) return false;
      event.preventDefault();
      const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? event.deltaY : 30 * event.deltaY;
      editor.view.zoom(Math.exp(-pixels / 500), pointer.pixel);
    },
    contextmenu(event) {
      event.preventDefault();
    },
  };

  for (const [type, listener] of Object.entries(listeners)) {
    const respond = (event) => listener(event, pointerOf(event)) === false || editor.redraw();
    canvas.addEventListener(type, respond, { passive: false });
  }
}

// Mouse and touch on the stage: a drag orbits, a right-drag or two fingers pan, the wheel or a pinch zooms.

/** Pixels that a pointer may wander and still click. */
const WANDER = 4;

function followPointers(stage, camera, { onChange, onClick }) {
  const held = new Map();
  let start = null;
  const placeOf = ({ clientX, clientY }) => {
    const { left, top } = stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  };

  stage.onpointerdown = (event) => {
    stage.setPointerCapture(event.pointerId);
    held.set(event.pointerId, placeOf(event));
    start = held.size === 1 && event.button === 0 ? placeOf(event) : null;
  };

  stage.onpointermove = (event) => {
    if (!held.has(event.pointerId)) return;
    const [x, y] = placeOf(event), [lastX, lastY] = held.get(event.pointerId);
    if (start && Math.hypot(x - start[0], y - start[1]) < WANDER) return;
    start = null;
    held.set(event.pointerId, [x, y]);
    const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      const apart = (x, y) => Math.max(Math.hypot(x - other[0], y - other[1]), 1);
      camera.pan((x - lastX) / 2, (y - lastY) / 2);
      camera.zoom(apart(x, y) / apart(lastX, lastY), (x + other[0]) / 2, (y + other[1]) / 2);
    } else if (event.buttons & 6 || event.shiftKey || event.ctrlKey) {
      camera.pan(x - lastX, y - lastY);
    } else {
      camera.orbit(x - lastX, y - lastY);
    }
    onChange();
  };

  stage.onpointerup = stage.onpointercancel = (event) => {
    if (held.delete(event.pointerId) && start && event.type === "pointerup") onClick(...start);
    start = null;
  };

  stage.oncontextmenu = (event) => event.preventDefault();
  stage.addEventListener("wheel", (event) => {
    event.preventDefault();
    const pixels = event.deltaY * [1, 32, 400][event.deltaMode];
    // A pinch on a touchpad comes as small turns of the wheel, with Ctrl.
    camera.zoom(Math.exp(clamp(-pixels * (event.ctrlKey ? 0.01 : 0.002), -0.7, 0.7)), ...placeOf(event));
    onChange();
  }, { passive: false });
}

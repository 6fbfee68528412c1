// A trackpad, as a custom widget. It sends { x, y } for a move, in whole pixels, and 'tap' for a tap.
/* global document */

const TAP_PX = 8;
const TAP_MS = 300;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

function render({ model, el }) {
  const pad = el.appendChild(document.createElement('div'));
  Object.assign(pad, { className: 'pad', tabIndex: 0, textContent: 'Drag to move, tap to click' });
  pad.setAttribute('role', 'application');
  pad.setAttribute('aria-label', 'Trackpad. The arrow keys move the pointer.');
  let finger;
  // What is left of a pixel is kept, so that a slow finger moves the pointer too.
  let [x, y] = [0, 0];

  function move(dx, dy) {
    x += dx * model.get('speed');
    y += dy * model.get('speed');
    const step = { x: Math.trunc(x), y: Math.trunc(y) };
    [x, y] = [x - step.x, y - step.y];
    if (step.x || step.y) model.send(step);
  }

  pad.onpointerdown = (event) => {
    if (finger) return;
    finger = { down: event, last: event, distance: 0 };
    pad.setPointerCapture(event.pointerId);
  };
  pad.onpointermove = (event) => {
    if (event.pointerId !== finger?.down.pointerId) return;
    const [dx, dy] = [event.clientX - finger.last.clientX, event.clientY - finger.last.clientY];
    finger.last = event;
    finger.distance += Math.hypot(dx, dy);
    move(dx, dy);
  };
  pad.onpointerup = pad.onpointercancel = (event) => {
    if (event.pointerId !== finger?.down.pointerId) return;
    const isTap = finger.distance < TAP_PX && event.timeStamp - finger.down.timeStamp < TAP_MS;
    finger = undefined;
    if (isTap && event.type === 'pointerup') model.send('tap');
  };
  pad.onkeydown = (event) => {
    const [dx, dy] = ARROWS[event.key] ?? [];
    if (dx === undefined) return;
    event.preventDefault();
    move(dx * 10, dy * 10);
  };
}

export default { render };

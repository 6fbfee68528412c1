// What the monkey sees. It knows only the page's markup and its socket, and shares no code with it.

/** Runs in the page, before the page's own code. */
export function openEyes() {
  /** A control's kind is the first that matches. The monkey does not press what opens a picker. */
  const KINDS = {
    other:
      'a, .field, .sign, .colorInput label, .fileInput label, .fileInput button, .custom, .handle, .alarm .about',
    hold: '.holdable, .pad > .spring',
    pad: '.pad > .tile',
    fader: '.vertical > .track',
    slider: '.track',
    tap: 'button:not(.unseen), label.tile, tr.selectable',
  };
  const ANY = Object.values(KINDS).join();
  const ACT =
    /"type":"(\w+AutoUpdate|ButtonClick|Hold|Answer|Acknowledge|Dismiss|Submit|Move|LayoutSheetSwitched)"/;
  const controlAt = ({ x, y }) => document.elementFromPoint(x, y)?.closest(ANY) ?? null;
  const topDialog = () => [...document.querySelectorAll('dialog')].at(-1)?.textContent;
  const idOf = (control) => control?.closest('[data-id]')?.dataset.id;
  const isOn = (control) =>
    control?.querySelector('[type=checkbox]')?.checked ?? control?.ariaPressed;
  const isUsable = (control) =>
    !control.closest('[inert]') &&
    !control.matches(':disabled, [aria-disabled], [aria-current]') &&
    !control.querySelector(':scope > :disabled, :scope > [type=radio]:checked');

  const canScroll = (element) =>
    element !== null &&
    ((/auto|scroll/.test(getComputedStyle(element).overflowY) &&
      element.scrollHeight > element.clientHeight + 1) ||
      canScroll(element.parentElement));

  function knobOf(control, kind, { x, y, width, height }) {
    if (kind === 'pad') {
      const knob = control.querySelector('.knob').getBoundingClientRect();
      return { x: knob.x + knob.width / 2, y: knob.y + knob.height / 2 };
    }
    const share = Number(control.style.getPropertyValue('--filled'));
    if (kind === 'slider') return { x: x + 14 + share * (width - 28), y: y + height / 2 };
    if (kind === 'fader') return { x: x + width / 2, y: y + height - 14 - share * (height - 28) };
  }

  function describe(control) {
    const { x, y, width, height } = control.getBoundingClientRect();
    const box = { x, y, width, height };
    const kind = Object.keys(KINDS).find((each) => control.matches(KINDS[each]));
    const label = control.ariaLabel ?? control.querySelector('input')?.ariaLabel;
    const name = `${kind} "${label ?? control.textContent}"`;
    const [knob, scrolls] = [knobOf(control, kind, box), canScroll(control)];
    return { kind, name, box, knob, scrolls, isUsable: isUsable(control), id: idOf(control) };
  }

  let [acts, presses, sights, aim] = [[], [], [], undefined];
  let scrolledAt = -Infinity;

  /** Notes each thing that the aim shows, and until when. */
  function look() {
    if (!aim) return;
    const control = controlAt(aim);
    const [now, last] = [performance.now(), sights.at(-1)];
    const sight = { control, id: idOf(control), isOn: isOn(control), from: now, until: now };
    const isSame = last && ['control', 'id', 'isOn'].every((key) => last[key] === sight[key]);
    if (isSame) last.until = now;
    else sights.push(sight);
  }
  setInterval(look, 15);

  const { send } = WebSocket.prototype;
  WebSocket.prototype.send = function (text) {
    if (ACT.test(text)) acts.push(text);
    send.call(this, text);
  };
  const listen = (type, listener) => addEventListener(type, listener, true);
  listen('scroll', ({ target }) => target.querySelector(ANY) && (scrolledAt = performance.now()));
  listen('pointerdown', ({ target }) => {
    look();
    const [now, control] = [performance.now(), target.closest(ANY)];
    const isOther = (sight) =>
      sight.control && sight.control !== control && sight.until - sight.from > 150;
    presses.push({
      control: control && describe(control),
      actsBefore: acts.length,
      dialog: topDialog(),
      calmMs: now - Math.max(sights.at(-1).from, scrolledAt),
      otherMs: now - (sights.findLast(isOther)?.until ?? -1e9),
      scrolledMs: Math.min(1e9, now - scrolledAt),
      sights: sights.length,
      at: now,
      pauseMs: 0,
    });
  });
  for (const type of ['pointermove', 'pointerup', 'pointercancel'])
    listen(type, () => {
      const [now, press] = [performance.now(), presses.at(-1)];
      if (!press) return;
      look();
      press.pauseMs = Math.max(press.pauseMs, now - press.at);
      press.at = now;
      press.isDisturbed = sights.length > press.sights;
    });

  window.eyes = {
    /** The controls whose middles are in sight. */
    controls: () =>
      [...document.querySelectorAll(ANY)]
        .filter((control) => {
          const { x, y, width, height } = control.getBoundingClientRect();
          const isWhole = y >= 0 && y + height <= innerHeight;
          return isWhole && controlAt({ x: x + width / 2, y: y + height / 2 }) === control;
        })
        .map(describe),
    watch(point) {
      [acts, presses, sights, aim] = [[], [], [], point];
      look();
    },
    isScrolling: () => performance.now() - scrolledAt < 250,
    report: () => ({ acts, presses, dialog: topDialog() }),
  };
}

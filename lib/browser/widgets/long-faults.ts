// In a form, an input's message has one line, so that it cannot move Save. A longer one opens over
// what is below it, until the user goes on to something else.

/** Opens the message of the input that the user is at, or else the first that is new. */
export function openLongFaults(fields: HTMLElement): void {
  let opened: Element | undefined;
  /** Each message as it was last seen. */
  const known = new WeakMap<Element, string>();

  function open(fault?: Element | null): void {
    opened?.classList.remove('open');
    const words = fault?.firstElementChild;
    opened = fault && words && words.scrollHeight > 1.5 * words.clientHeight ? fault : undefined;
    opened?.classList.add('open');
  }

  const faultAt = (target: EventTarget | null): Element | null | undefined =>
    (target as Element | null)?.closest('.element')?.querySelector(':scope > .fault');

  function openNew(): void {
    const all = [...fields.querySelectorAll('.fault')];
    const changed = all.filter((fault) => fault.textContent !== (known.get(fault) ?? ''));
    for (const fault of changed) known.set(fault, fault.textContent);
    if (changed.length === 0) return;
    // It must not cover a field that the user has gone on to.
    const focused = document.activeElement;
    if (fields.contains(focused)) open(faultAt(focused));
    else open(changed.find(({ textContent }) => textContent) ?? opened);
  }

  const observer = new MutationObserver(openNew);
  observer.observe(fields, { subtree: true, childList: true, characterData: true });
  fields.addEventListener('focusin', ({ target }) => open(faultAt(target)));
  fields.addEventListener('focusout', () => open());
  // The focus stays, or the message would close before the tap is over.
  fields.addEventListener('mousedown', (event) => {
    if ((event.target as Element).closest('.fault')) event.preventDefault();
  });
  fields.addEventListener('click', ({ target }) => {
    const fault = (target as Element).closest('.fault');
    open(fault === opened ? undefined : faultAt(target));
  });
}

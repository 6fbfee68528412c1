import { concatMap, Observable, Subject, Subscription } from 'rxjs';
import { say } from '../../protocol/language';
import { h, setAttribute, setText } from '../rendering/dom';
import { createFault } from '../widgets/fault';
import { ended$ } from '../link/state';
import type { Renderer } from '../rendering/widget';
import { createMeter, formatBytes } from './meter';
import { newsOf, randomName } from './transfers';
import { upload } from './upload';

/** With as many digits as it takes to tell the limit from the file's size. */
function tooLarge(size: number, maxBytes: number): string {
  const isClose = formatBytes(size) === formatBytes(maxBytes);
  const limit = isClose ? say('bytes', { count: maxBytes }) : formatBytes(maxBytes);
  return say('fileTooLarge', { limit });
}

export const fileInput: Renderer<'fileInput'> = (model) => {
  const chooser = h('input', { type: 'file', hidden: true });
  const text = h('span');
  // The browser's own click, since some open a chooser for nothing else.
  const face = h('button.face', { type: 'button', onclick: choose }, h('i.arrow'), text);
  const fault = createFault(face);
  const list = h('div.transfers');
  const el = h('div', {}, face, chooser, fault.el, list);
  /** One at a time, which keeps their order and leaves the browser sockets for the rest of the page. */
  const queue = new Subject<Observable<never>>();
  const sending = queue.pipe(concatMap((turn) => turn)).subscribe();
  /** Each file in the list, with whether its upload is over. Unsubscribing takes it away. */
  const rows = new Map<Subscription, boolean>();
  let chosenFor: string | undefined;

  function choose(): void {
    chosenFor = model.node.id;
    chooser.click();
  }

  function add(file: File): void {
    const { id, maxBytes } = model.node;
    const transfer = randomName();
    const work = new Subscription();
    let isSent = false;
    const meter = createMeter(file.name, file.size, () =>
      work.closed ? clear() : end(say('fileCancelled')),
    );
    const row = new Subscription(
      () => (work.unsubscribe(), meter.el.remove(), void rows.delete(row)),
    );
    function clear(): void {
      if (meter.el.contains(document.activeElement)) face.focus();
      row.unsubscribe();
    }
    function end(outcome: string, tone?: 'success' | 'danger'): void {
      isSent = tone === 'success';
      meter.end(outcome, tone);
      rows.set(row, true);
      work.unsubscribe();
    }
    const fail = (why: string): void => end(why, 'danger');
    const complete = (): void => end(say('fileSent'), 'success');
    rows.set(row, false);
    list.append(meter.el);
    if (file.size > maxBytes) return fail(tooLarge(file.size, maxBytes));
    // The server has the last word: a cancel may come too late, and a file that has arrived may fail.
    row.add(
      newsOf(transfer, 'TransferEnded').subscribe(({ failure }) => {
        if (!work.closed) return;
        if (!failure) complete();
        else if (isSent) fail(failure);
      }),
    );
    work.add(ended$.subscribe(() => fail(say('connectionLost'))));
    queue.next(
      new Observable((turn) => {
        if (work.closed) return turn.complete();
        const next = (bytes: number): void => meter.show(bytes);
        work.add(
          upload(model.screen, id, file, transfer).subscribe({ next, complete, error: fail }),
        );
        work.add(() => turn.complete());
      }),
    );
  }

  function take(files: File[]): void {
    const { enabled, multiple, error } = model.node;
    if (files.length === 0) return;
    if (!enabled) return fault.show(say('noFileNow'));
    const underWay = [...rows.values()].filter((isOver) => !isOver).length;
    if (!multiple && underWay + files.length > 1) return fault.show(say('oneFileAtATime'));
    fault.show(error);
    for (const [row, isOver] of rows) if (isOver) row.unsubscribe();
    files.forEach(add);
  }

  chooser.onchange = () => {
    // A new layout may have given this widget to another input while the chooser was open.
    if ((chosenFor ?? model.node.id) === model.node.id) take([...(chooser.files ?? [])]);
    chooser.value = '';
    chosenFor = undefined;
  };
  el.ondragover = (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    // Even while disabled, or the browser would open the file in place of the page.
    event.preventDefault();
    event.dataTransfer.dropEffect = model.node.enabled ? 'copy' : 'none';
    face.classList.toggle('pressed', model.node.enabled);
  };
  el.ondragleave = () => face.classList.remove('pressed');
  el.ondrop = (event) => {
    event.preventDefault();
    face.classList.remove('pressed');
    take([...(event.dataTransfer?.files ?? [])]);
  };

  return {
    el,
    update() {
      const { note, enabled, error, accept, capture, multiple = false } = model.node;
      setText(text, note || (multiple ? say('chooseFiles') : say('chooseFile')));
      setAttribute(chooser, 'accept', accept || undefined);
      setAttribute(chooser, 'capture', capture);
      chooser.multiple = multiple;
      face.disabled = chooser.disabled = !enabled;
      fault.show(error);
    },
    destroy() {
      sending.unsubscribe();
      for (const row of rows.keys()) row.unsubscribe();
    },
  };
};

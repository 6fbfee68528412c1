import { concatMap, Observable, Subject, Subscription, takeUntil } from 'rxjs';
import { enclosing } from '../../client/screen';
import { say } from '../../protocol/language';
import { h, isIos, setAttribute, setText } from '../rendering/dom';
import { createFault } from '../widgets/fault';
import { ended$ } from '../link/state';
import type { Renderer } from '../rendering/widget';
import { createMeter, formatBytes } from './meter';
import { newsOf, online$, randomName } from './transfers';
import { markUnsent, showNotSent } from './unsent';
import { upload } from './upload';

/** With as many digits as it takes to tell the limit from the file's size. */
function tooLarge(size: number, maxBytes: number): string {
  const isClose = formatBytes(size) === formatBytes(maxBytes);
  const limit = isClose ? say('bytes', { count: maxBytes }) : formatBytes(maxBytes);
  return say('fileTooLarge', { limit });
}

/** The chooser of iOS greys out a file whose extension the system does not know, such as `.gcode`. */
const usable = (accept = ''): string | undefined =>
  isIos && /(^|,)\s*\./.test(accept) ? undefined : accept || undefined;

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
  const countUnderWay = (): number => [...rows.values()].filter((isOver) => !isOver).length;
  let chosenFor: string | undefined;
  let endChoosing = (): void => {};
  let isDestroyed = false;
  // After the welcome, which may say that this is another connection.
  sending.add(online$.subscribe(() => rows.size > 0 && queueMicrotask(tellForm)));

  function choose(): void {
    chosenFor = model.node.id;
    endChoosing();
    endChoosing = markUnsent('');
    // Not every browser says that its chooser was closed.
    for (const type of ['pointerdown', 'keydown'])
      addEventListener(type, endChoosing, { once: true });
    chooser.click();
  }

  /** A form's Save waits for the files that are yet to be sent. */
  function tellForm(): void {
    const { screen, node } = model;
    if (enclosing(screen, node, 'form'))
      screen.send({ type: 'UploadQueue', id: node.id, hasFiles: countUnderWay() > 0 });
  }

  function add(file: File): void {
    const { id, maxBytes } = model.node;
    const transfer = randomName();
    const work = new Subscription(markUnsent(file.name));
    let isSent = false;
    const meter = createMeter(file.name, file.size, () =>
      work.closed ? clear() : end(say('fileCancelled')),
    );
    const row = new Subscription(() => {
      if (!work.closed) showNotSent([file.name], say('inputHasGone'));
      work.unsubscribe();
      meter.el.remove();
      rows.delete(row);
    });
    function clear(): void {
      if (meter.el.contains(document.activeElement)) face.focus();
      row.unsubscribe();
    }
    function end(outcome: string, tone?: 'success' | 'danger'): void {
      isSent = tone === 'success';
      meter.end(outcome, tone);
      if (!row.closed) rows.set(row, true);
      work.unsubscribe();
      if (!isDestroyed) tellForm();
    }
    function fail(why: string, isLeaving = row.closed): void {
      if (isLeaving) showNotSent([file.name], why);
      end(why, 'danger');
    }
    const complete = (): void => end(say('fileSent'), 'success');
    rows.set(row, false);
    list.append(meter.el);
    if (file.size > maxBytes) return fail(tooLarge(file.size, maxBytes));
    // The server has the last word: a cancel may come too late, and a file that has arrived may fail.
    newsOf(transfer, 'TransferEnded')
      .pipe(takeUntil(ended$))
      .subscribe(({ failure }) => {
        if (!work.closed) return;
        if (!failure) complete();
        else if (isSent) fail(failure);
      });
    // The next connection's layout may take the line away before it has been read.
    work.add(ended$.subscribe(() => fail(say('connectionLost'), true)));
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
    if (!multiple && countUnderWay() + files.length > 1) return fault.show(say('oneFileAtATime'));
    fault.show(error);
    for (const [row, isOver] of rows) if (isOver) row.unsubscribe();
    files.forEach(add);
    tellForm();
  }

  chooser.onchange = () => {
    const files = [...(chooser.files ?? [])];
    endChoosing();
    // While the chooser was open, a new layout may have ended this widget or given it to another input.
    if (!isDestroyed && (chosenFor ?? model.node.id) === model.node.id) take(files);
    else if (files.length > 0)
      showNotSent(
        files.map(({ name }) => name),
        say('inputHasGone'),
      );
    chooser.value = '';
    chosenFor = undefined;
  };
  chooser.oncancel = () => endChoosing();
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
      setAttribute(chooser, 'accept', usable(accept));
      setAttribute(chooser, 'capture', capture);
      chooser.multiple = multiple;
      face.disabled = chooser.disabled = !enabled;
      fault.show(error);
    },
    destroy() {
      isDestroyed = true;
      sending.unsubscribe();
      for (const row of rows.keys()) row.unsubscribe();
    },
  };
};

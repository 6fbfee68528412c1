// Sends one file: asks over the link for a ticket, and then posts the bytes beside it.
import { Observable, Subscription, take, takeUntil } from 'rxjs';
import { say } from '../../protocol/language';
import type { Screen } from '../../client/screen';
import { ended$, reportFault } from '../link/state';
import { cancel, newsOf, online$, url } from './transfers';

/** A phone often loses its link while its camera or file chooser is open. It may take so long to return. */
const TICKET_MS = 20_000;
/** When a request breaks, the server's reason may be just behind it. */
const REASON_MS = 500;
const TELL_EVERY_MS = 500;

function whyFailed({ status }: XMLHttpRequest): string {
  if (status === 0) return say('networkBrokeOff');
  return status === 413 ? say('tooLargeForProxy') : say('uploadBrokenOff', { status });
}

/**
 * Emits the bytes sent so far, and completes when the server has them all. Errors with a sentence
 * for the user. Unsubscribing cancels it.
 */
export const upload = (
  { send }: Screen,
  id: string,
  file: File,
  transfer: string,
): Observable<number> =>
  new Observable((subscriber) => {
    const work = new Subscription();
    // Not fetch, which tells nothing of progress.
    const request = new XMLHttpRequest();
    let isOver = false;
    let toldAt = -Infinity;

    function end(failure?: string): void {
      isOver = true;
      if (failure) subscriber.error(failure);
      else subscriber.complete();
    }
    function failIn(ms: number, failure: string): Subscription {
      const timer = setTimeout(() => subscriber.error(failure), ms);
      return new Subscription(() => clearTimeout(timer));
    }
    request.upload.onprogress = ({ loaded: bytes, timeStamp }) => {
      subscriber.next(bytes);
      if (timeStamp - toldAt < TELL_EVERY_MS) return;
      toldAt = timeStamp;
      send({ type: 'TransferProgress', transfer, bytes });
    };
    request.onload = request.onerror = () => {
      if (request.status === 204) return end();
      if (request.getResponseHeader('tau-refused')) return subscriber.error(request.responseText);
      if (request.status !== 0) reportFault(id, whyFailed(request));
      work.add(failIn(REASON_MS, whyFailed(request)));
    };

    const { name, type: mediaType, size } = file;
    const ticket$ = newsOf(transfer, 'UploadTicket').pipe(take(1));
    const patience = failIn(TICKET_MS, say('connectionLost'));
    work.add(patience);
    work.add(
      ticket$.subscribe(({ ticket }) => {
        patience.unsubscribe();
        subscriber.next(0);
        request.open('POST', url);
        request.setRequestHeader('tau-ticket', ticket);
        request.setRequestHeader('content-type', 'application/octet-stream');
        request.send(file);
      }),
    );
    work.add(newsOf(transfer, 'TransferEnded').subscribe(({ failure }) => end(failure)));
    work.add(ended$.subscribe(() => end(say('connectionLost'))));
    work.add(
      online$.pipe(takeUntil(ticket$)).subscribe(() =>
        // After the welcome, which may say that this is another connection, with other ids.
        queueMicrotask(
          () => work.closed || send({ type: 'Upload', id, transfer, name, mediaType, size }),
        ),
      ),
    );
    return () => {
      work.unsubscribe();
      if (!isOver) cancel(send, transfer);
      request.abort();
    };
  });

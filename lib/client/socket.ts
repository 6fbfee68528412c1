import { Observable } from 'rxjs';

/** As much of a WebSocket as a session needs. */
export interface Socket {
  send(text: string): void;
  close(): void;
  onopen?: (() => void) | null;
  onmessage?: ((event: { data: string }) => void) | null;
  onclose?: ((closed: Closed) => void) | null;
}

/** Why a socket closed, or never opened. The `reason` is fit to show. */
export interface Closed {
  readonly code?: number;
  readonly reason?: string;
}

/** The codes of RFC 6455 that a session acts on, and one of our own. */
export const MESSAGE_TOO_BIG = 1009;
export const ANOTHER_BUILD = 4000;

export function mute(socket: Socket | undefined): void {
  if (socket) socket.onopen = socket.onmessage = socket.onclose = null;
}

/** Emits a new socket once it is open, and errors with {@link Closed}. Unsubscribing closes it. */
export const opened = <T extends Socket>(open: () => T): Observable<T> =>
  new Observable((subscriber) => {
    const socket = open();
    socket.onopen = () => subscriber.next(socket);
    socket.onclose = (closed: Closed) => subscriber.error(closed);
    return () => {
      mute(socket);
      socket.close();
    };
  });

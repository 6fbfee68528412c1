import { EMPTY, type Observable } from 'rxjs';
import type { Answer } from '../dialect/dialect';
import type { TauError } from '../protocol/errors';
import type { Size } from '../scene/instance';
import { Multicast } from '../streams/multicast';
import type { CloseReason } from './link';

/** Something that a client could not do. `id` is the element, picture or sensor that it concerns. */
export type ClientError = TauError & { readonly id: string };

interface EventTypes {
  answer: Answer;
  /** The id of a question whose answer came too late. */
  unanswered: string;
  page: string;
  size: Size;
  clientError: ClientError;
  online: boolean;
  /** Whether the client was reloaded. */
  resumed: boolean;
  closed: CloseReason;
}

/** A connection's streams. Each is made on first use, since a server may hold thousands that are idle. */
export class Events {
  private subjects: { [K in keyof EventTypes]?: Multicast<EventTypes[K]> } | undefined;
  private isEnded = false;

  of<K extends keyof EventTypes>(name: K): Observable<EventTypes[K]> {
    if (this.isEnded) return EMPTY;
    const subjects: { [P in K]?: Multicast<EventTypes[P]> } = (this.subjects ??= {});
    return (subjects[name] ??= new Multicast<EventTypes[K]>());
  }

  emit<K extends keyof EventTypes>(name: K, event: EventTypes[K]): void {
    this.subjects?.[name]?.emit(event);
  }

  isObserved(name: keyof EventTypes): boolean {
    return this.subjects?.[name]?.observed ?? false;
  }

  end(): void {
    const subjects = Object.values(this.subjects ?? {});
    this.subjects = undefined;
    this.isEnded = true;
    for (const subject of subjects) subject.end();
  }
}

// What surrounds an element while it is made from data.
import type { BehaviorSubject, Observable } from 'rxjs';
import type { Connection, Element, UploadedFile } from '..';
import type { Data, Path, Refuse } from './faults';
import type { Keys } from './keys';

/** What a user did, as the program reads it. */
export interface Act extends Data {
  readonly event: string;
}

export interface Row {
  /** Its key, after those of the rows that it is in. */
  readonly keys: readonly unknown[];
  readonly item: () => unknown;
  /** Absent in a table's cell, which is made again for each change. */
  readonly item$?: Observable<unknown>;
  /** Whether a client may have written the item. */
  readonly isFromClients: () => boolean;
}

/** Where a layout comes from: a file, or a program's line. */
export interface Origin {
  /** Where its relative paths start. */
  readonly folder: string;
  /** Whether it may have commands. A line may not, since a program may print what a user typed. */
  readonly mayRun?: boolean;
}

/** What a layout needs from the command that serves it. */
export interface Services {
  /** Resolves with the path at which the whole file now is. */
  readonly saveFile: (file: UploadedFile) => Promise<string>;
  /** Runs an element's command. Resolves with what went wrong, if anything did. */
  readonly run: (element: Data, scope: Scope, act: Act) => Promise<string | undefined>;
  readonly devices: () => Element;
}

/** What a trial finds out about a layout, besides its faults. */
export interface Findings {
  /** Where each key is first bound. */
  readonly bound: Map<string, Path>;
  /** The keys that clients can set. */
  readonly inputs: Set<string>;
  /** The page that each `goTo` names. */
  readonly links: { readonly page: string; readonly path: Path }[];
  /** The keys that are read as paths, and where. */
  readonly paths: Map<string, Path>;
}

export interface Scope extends Origin, Services {
  readonly keys: Keys;
  readonly refuse: Refuse;
  readonly tell: (act: Act) => void;
  /** The client that the layout is made for. A trial has none. */
  readonly connection?: Connection;
  /** Present in a trial, which also makes each row, cell and form once, to find their faults. */
  readonly findings?: Findings;
  readonly row?: Row;
  readonly fields?: Readonly<Record<string, BehaviorSubject<unknown>>>;
}

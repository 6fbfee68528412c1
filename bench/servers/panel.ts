/**
 * Every server does the same job. Each client has a button, a label that counts its clicks, and
 * some labels that all clients share.
 */
export interface Panel {
  /** For WebSockets, and for TAU. */
  readonly port?: number;
  readonly tauPort?: number;
  /** Where the same server has a baseline. */
  readonly otherPort?: number;
  /** Gives every shared label this note. */
  publish(note: string): void;
  connections?(): number;
  /** Shows every client so many bound labels. Only rx-tau is asked to. */
  show?(elements: number): void;
  /** For a queue of jobs: replaces them all, or changes one. */
  fill?(rows: number): Change;
  change?(kind: ChangeKind): Change;
  /** For what phones share: shows it to those that come, and changes it so many times. */
  stage?(subject: Subjects, size: number): void;
  step?(count: number): unknown;
  /** Starts or stops watching the event loop. Stopping gives its longest stall. */
  stall?(isOn: boolean): number;
}

export type Subjects = 'table' | 'list' | 'controls' | 'log' | 'picture';

export const CHANGE_KINDS = ['change', 'insert', 'remove', 'move'] as const;
export type ChangeKind = (typeof CHANGE_KINDS)[number];

export interface Change {
  readonly at: number;
  /** The names in the first `TOP_ROWS` rows after it. */
  readonly top: string;
}

export const TOP_ROWS = 4;

/** A frame's number has so many `bits`. */
export const CAMERA = { width: 640, height: 480, bytes: 50_000, frames: 200, bits: 8 };

export const labelIds = (count: number): string[] =>
  Array.from({ length: count }, (_, at) => `label-${at}`);

export const HOST = '127.0.0.1';

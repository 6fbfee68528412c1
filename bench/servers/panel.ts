/**
 * Every server does the same job. Each client has a button, a label that counts its clicks, and
 * some labels that all clients share.
 */
export interface Panel {
  /** For WebSockets, and for TAU. */
  readonly port?: number;
  readonly tauPort?: number;
  /** Gives every shared label this note. */
  publish(note: string): void;
  connections(): number;
  /** Shows every client so many bound labels. Only rx-tau is asked to. */
  show?(elements: number): void;
}

export const labelIds = (count: number): string[] =>
  Array.from({ length: count }, (_, at) => `label-${at}`);

export const HOST = '127.0.0.1';

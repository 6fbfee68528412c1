// What a widget has read and set, beside the nodes that hold what the server knows.
import { Subject } from 'rxjs';
import type { NodeOf } from '../../protocol/nodes';
import type { Value } from '../../protocol/values';

/** For so long, a value that is set and not yet saved is newer than any from the server. */
const UNSAVED_MS = 1000;

interface Entry {
  /** The widget's own, which it may change in place. */
  value: unknown;
  /** As it was when the widget last heard of it. */
  json: string;
  /** What the node held then. */
  source?: unknown;
  isUnsaved?: boolean;
  /** Runs while the widget's value holds off the server's. */
  holding?: number;
}

export const toJson = (value: unknown): string => JSON.stringify(value) ?? 'null';

export class State {
  /** Each key that has another value for the widget. */
  readonly changed$ = new Subject<string>();
  /** What to tell the server. If it cannot be told, the subscriber leaves the node as it is. */
  readonly save$ = new Subject<{ node: NodeOf<'state'>; value: Value }>();
  private readonly entries = new Map<string, Entry>();
  /** Saved, and waiting for the end of the present task, so that a loop sends only its last value. */
  private readonly saved = new Map<string, string>();

  constructor(private readonly nodes: () => NodeOf<'state'>[]) {}

  get(key: string): unknown {
    return this.entries.get(key)?.value;
  }

  set(key: string, value: unknown): void {
    const old = this.entries.get(key);
    // A key that the program did not give never travels, so it may hold anything.
    const isShared = this.nodeOf(key) !== undefined;
    const json = isShared ? toJson(value) : '';
    const entry: Entry = { ...old, value, json, isUnsaved: isShared };
    clearTimeout(old?.holding);
    entry.holding = setTimeout(() => ((entry.holding = undefined), this.follow(key)), UNSAVED_MS);
    this.entries.set(key, entry);
    if (isShared ? json !== old?.json : value !== old?.value) this.changed$.next(key);
  }

  save(): void {
    if (this.saved.size === 0) queueMicrotask(() => this.flush());
    for (const [key, entry] of this.entries) {
      if (!entry.isUnsaved) continue;
      this.saved.set(key, (entry.json = toJson(entry.value)));
      clearTimeout(entry.holding);
      entry.isUnsaved = entry.holding = undefined;
    }
  }

  flush(): void {
    for (const [key, json] of this.saved) {
      const [node, entry] = [this.nodeOf(key), this.entries.get(key)];
      this.saved.delete(key);
      if (!node || !entry) continue;
      if (json !== toJson(node.value)) this.save$.next({ node, value: JSON.parse(json) as Value });
      // What could not be sent is undone.
      entry.source = json === toJson(node.value) ? node.value : undefined;
      this.follow(key);
    }
  }

  /** Takes what the nodes hold, for one key or for all. Listeners hear once all have been taken. */
  follow(key?: string): void {
    const nodes = this.nodes().filter((node) => key === undefined || node.key === key);
    for (const node of nodes.filter((each) => this.take(each))) this.changed$.next(node.key);
  }

  /** Says whether the widget has another value now. */
  private take({ key, value: source }: NodeOf<'state'>): boolean {
    const entry = this.entries.get(key);
    if (entry && (entry.holding || entry.source === source || this.saved.has(key))) return false;
    const json = toJson(source);
    if (entry?.json === json) entry.source = source;
    else this.entries.set(key, { value: JSON.parse(json), json, source });
    return entry?.json !== json;
  }

  private nodeOf(key: string): NodeOf<'state'> | undefined {
    return this.nodes().find((node) => node.key === key);
  }
}

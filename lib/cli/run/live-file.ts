// Keeps a panel as its file describes it.
import { isDeepStrictEqual as same } from 'node:util';
import type { Document } from '../../data/document';
import { OWNER, type Panel } from '../../data/panel';
import type { Loaded } from './panel-file';
import { Poll } from './poll';
import { warn } from './terminal';

export class LiveFile {
  private readonly polls = new Map<string, Poll>();

  constructor(
    private readonly panel: Panel,
    private document: Document,
    /** The keys that are in a store, which has given them their first value. */
    stored: readonly string[],
  ) {
    const state = Object.fromEntries(stored.map((name) => [name, document.state[name]]));
    this.apply({ state, plans: new Map() });
  }

  /** Applies a saved file. If that has a fault, the last good one stays in use. */
  take({ document, faults }: Loaded): void {
    const before = this.document;
    faults.forEach(warn);
    if (!document)
      return this.panel.toast(`The saved file is not used. ${faults[0]}`, 'danger', OWNER);
    for (const name of ['name', 'roles', 'keep'] as const)
      if (!same(before[name], document[name]))
        warn(`The change to ${name} counts from the next start.`);
    this.document = document;
    this.apply(before);
  }

  refreshPolls(): void {
    for (const poll of this.polls.values()) poll.refresh();
  }

  async close(): Promise<void> {
    await Promise.all([...this.polls.values()].map((poll) => poll.close()));
  }

  /** Only what the save changed is touched, so users keep their values and their place. */
  private apply(before: Pick<Document, 'state' | 'plans'>): void {
    const { panel, polls, document } = this;
    for (const [name, value] of Object.entries(document.state))
      if (!same(before.state[name], value)) panel.keys.get(name).set(value);
    for (const role of new Set([...before.plans.keys(), ...document.plans.keys()])) {
      const plan = document.plans.get(role);
      if (!same(before.plans.get(role)?.data, plan?.data)) panel.show(role, plan);
    }
    for (const [name, poll] of polls) {
      if (same(poll.data, document.polls.get(name))) continue;
      polls.delete(name);
      void poll.close();
      panel.keys.get(name).set(null);
    }
    for (const [name, data] of document.polls) {
      if (polls.has(name)) continue;
      const alarm$ = typeof data.alarm === 'string' ? panel.alarm(data.alarm) : undefined;
      polls.set(name, new Poll(name, data, panel.scopeFor(document.origin), alarm$));
    }
  }
}

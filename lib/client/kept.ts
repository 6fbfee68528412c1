// The library never types. What a user entered and has not saved may outlast its input: it returns,
// as a marked draft, to an input with the same name from the server. Or else the user is told.
import type { InputNode, LayoutNode } from '../protocol/nodes';
import { isInput, propsOf, walk } from '../protocol/tree';
import { same } from '../protocol/same';
import type { Value } from '../protocol/values';
import type { Acts, Sent } from './acts';
import type { Storage } from './client';
import type { Draft } from './draft';
import { isEntry } from './edits';
import {
  enclosing,
  findInput,
  hasTwin,
  inputsNamed,
  type Left,
  noteOf,
  type Screen,
} from './screen';

/** What was in an input. This is the stored format, so a change needs a new version of its entry. */
interface Entry {
  /** The input's `draftName`, unless another input had the same. */
  readonly name?: string;
  readonly note?: string;
  /** It is left out of a stored password. */
  readonly value?: Value;
  /** Text that is no value, and why not. */
  readonly text?: string;
  readonly fault?: string;
  readonly isPassword?: boolean;
}

interface Stored {
  readonly entries: readonly Entry[];
  /** The notes of the acts that had no answer yet. */
  readonly unsure: readonly (string | null)[];
}

/** How long an entry waits for its input, whose row may come a little after the layout. */
const PATIENCE_MS = 2000;

const formState = (screen: Screen, node: LayoutNode): unknown =>
  propsOf(enclosing(screen, node, 'form') ?? {}).state;

function showState(screen: Screen, input: InputNode): void {
  const form = enclosing(screen, input, 'form');
  if (form) screen.display.change(form, 'state');
}

const isClean = (state: unknown): boolean => state === 'unchanged' || state === 'saved';

/** Whether something would be lost with an input. With the connection, more would. */
export function holdsUnsaved(
  screen: Screen,
  node: InputNode,
  draft: Draft | undefined,
  isConnectionLost = false,
): boolean {
  if (!draft || !isEntry(screen, node)) return false;
  if (draft.fault ?? draft.typing) return true;
  if (draft.known !== undefined && !same(draft.known, node.value)) return true;
  if (!draft.isUnsaved) return false;
  const state = formState(screen, node);
  if (state !== undefined) return isConnectionLost || state !== 'saving' || !draft.isSubmitted;
  if (draft.known !== undefined) return false;
  return node.value !== '' && (isConnectionLost || ('submits' in node && node.submits === true));
}

/** Whether the user has entered something in a row that is not saved, or was not delivered. */
export function hasDraft(screen: Screen, row: LayoutNode): boolean {
  let has = false;
  walk(row, (node) => {
    const draft = screen.drafts.get(node.id);
    has ||= isInput(node) && (draft?.isKept === true || holdsUnsaved(screen, node, draft));
  });
  return has;
}

/** Whether an act may be why an input has left, as Cancel is. Its own control has then left too. */
function mayHaveTaken(
  { nodes }: Screen,
  { packet, edit, node }: Sent,
  seen: Left['seen'],
): boolean {
  if (!node || 'value' in packet || packet.type === 'Hold') return false;
  const now = nodes.get(packet.id)?.[0];
  // A new layout may have another control with the same id.
  return seen === undefined ? !now : edit <= seen && now !== node;
}

export class Kept {
  /** Each with the act of the user's, such as Cancel, that may have taken its input away. */
  private homeless = new Map<Entry, Sent | undefined>();
  private patience: ReturnType<typeof setTimeout> | undefined;
  private unsure: Stored['unsure'] = [];

  constructor(
    private readonly screen: Screen,
    private readonly acts: Acts,
    private readonly storage: Storage,
  ) {
    screen.left$.subscribe(({ node, draft, hasTwin, seen }) => {
      if (!holdsUnsaved(screen, node, draft)) return;
      const cause = acts.pending.find(
        (sent) => sent.edit > draft.edit && mayHaveTaken(screen, sent, seen),
      );
      // What was entered after Save is not saved by it.
      const isSave = cause?.node?.kind === 'button' && cause.node.form === 'submit';
      const isLater = isSave && (!draft.isSubmitted || draft.typing);
      this.homeless.set(this.toEntry(node, draft, hasTwin), isLater ? undefined : cause);
      this.wait();
    });
    this.load();
  }

  /** The connection is another one, and all that is on the screen is about to go. */
  startOver(): void {
    for (const entry of this.entries()) this.homeless.set(entry, undefined);
    for (const draft of this.screen.drafts.values()) clearTimeout(draft.typing?.pause);
    this.screen.drafts.clear();
    for (const note of this.unsure)
      this.screen.notice$.next({ why: 'unsure', note: note ?? undefined });
    this.unsure = [];
  }

  /** Gives the entries that have no input to those that have come. */
  restore(): void {
    const { screen, homeless } = this;
    if (homeless.size === 0 || screen.awaitsLayout) return;
    for (const [entry, cause] of homeless) {
      // Save and Revert deal with a form's entries, if they count.
      const isDealtWith = cause?.node?.kind === 'button' && cause.node.form !== undefined;
      if (isDealtWith && (cause.hasCounted || this.acts.pending.includes(cause))) continue;
      const [node, twin] = entry.name ? inputsNamed(screen.nodes, entry.name) : [];
      if (node && !twin && this.put(entry, node)) homeless.delete(entry);
    }
    this.wait();
  }

  /** Forgets that the inputs of a form were changed, once it has nothing unsaved. */
  forgetSaved(): void {
    const { screen, acts } = this;
    for (const [id, draft] of screen.drafts) {
      // The form's state says nothing of a draft that has not been sent.
      const node = draft.isUnsaved && draft.known === undefined && findInput(screen, id);
      const isOnItsWay = acts.pending.some(({ packet }) => packet.id === id);
      if (!node || isOnItsWay || !isClean(formState(screen, node))) continue;
      draft.isUnsaved = false;
      showState(screen, node);
    }
  }

  /** The page may be about to go. */
  store(): void {
    const { acts } = this;
    const entries = [...this.homeless.keys(), ...this.entries(), ...this.orphans()].map((entry) =>
      entry.isPassword ? { note: entry.note } : entry,
    );
    const acted = acts.pending.filter((sent) => !acts.isEntry(sent));
    const unsure = [...new Set([...this.unsure, ...acted.map(({ node }) => noteOf(node) ?? null)])];
    const stored: Stored = { entries, unsure };
    this.storage.set(entries.length + unsure.length > 0 ? JSON.stringify(stored) : undefined);
  }

  private load(): void {
    try {
      const { entries, unsure } = JSON.parse(this.storage.get() ?? '') as Stored;
      for (const entry of entries) this.homeless.set(entry, undefined);
      this.unsure = [...unsure];
    } catch {
      // There is nothing, or nothing that can be read.
    }
    this.storage.set(undefined);
  }

  private entries(): Entry[] {
    const { screen, acts } = this;
    const sent = acts.pending.filter((each) => acts.isEntry(each) || each.packet.type === 'Submit');
    return [...screen.drafts].flatMap(([id, draft]) => {
      const node = findInput(screen, id);
      const isOnItsWay = sent.some(({ packet }) => packet.id === id);
      const counts = node && (isOnItsWay || holdsUnsaved(screen, node, draft, true));
      return counts ? this.toEntry(node, draft, hasTwin(screen.nodes, node)) : [];
    });
  }

  /** The entries that are on their way, for inputs that have left since. */
  private orphans(): Entry[] {
    const { screen, acts } = this;
    const last = new Map(acts.pending.map((sent) => [sent.packet.id, sent]));
    return [...last].flatMap(([id, { packet, node }]) =>
      !screen.nodes.has(id) && node && isInput(node) && 'value' in packet && isEntry(screen, node)
        ? this.toEntry(node, { edit: 0, typing: { value: packet.value } })
        : [],
    );
  }

  private toEntry(node: InputNode, { typing, text, fault }: Draft, hasTwin = false): Entry {
    return {
      name: hasTwin ? undefined : node.draftName,
      note: noteOf(node),
      value: typing?.value ?? node.value,
      ...(fault && { text, fault }),
      isPassword: 'password' in node && node.password,
    };
  }

  /** False if the user has entered something else there meanwhile. */
  private put({ value, text, fault }: Entry, node: InputNode): boolean {
    const { drafts, display } = this.screen;
    if (drafts.has(node.id)) return same(value, node.value);
    const isSame = same(value, node.value);
    const known = isSame || fault ? undefined : node.value;
    drafts.set(node.id, {
      edit: 0,
      known,
      text,
      fault,
      isUnsaved: true,
      isKept: !isSame && !fault,
    });
    if (!fault) propsOf(node).value = value;
    for (const name of ['value', 'mark']) display.change(node, name);
    showState(this.screen, node);
    return true;
  }

  private wait(): void {
    this.patience ??= setTimeout(() => this.giveUp(), PATIENCE_MS);
  }

  private giveUp(): void {
    const { screen, homeless } = this;
    this.restore();
    this.patience = undefined;
    if (screen.awaitsLayout) return;
    const inputs = [...screen.nodes.values()].flat().filter(isInput);
    for (const [{ note, value, text, isPassword }, cause] of homeless) {
      const shown = isPassword ? undefined : (text ?? value);
      // The program may have had it, and be showing it again.
      const isShown =
        text === undefined && inputs.some((it) => noteOf(it) === note && same(it.value, value));
      if (!cause?.hasCounted && !isShown) screen.notice$.next({ why: 'lost', note, value: shown });
    }
    homeless.clear();
  }
}

import type { Element } from '../layout/types';

/**
 * The ids of a layout, or of one row, part or dialog. Only a layout's go to the client as they are.
 * The others get new ones, which are never used again, so input for what has left reaches nobody.
 */
export class Scope {
  private made: Map<string, string> | undefined;

  constructor(
    private readonly elements: ReadonlyMap<string, Element>,
    private readonly around?: Scope,
    private readonly maker?: { makeId(): string },
    /** For a row: the name of its list, and its key. */
    private readonly list?: string,
    readonly key?: string,
  ) {}

  /** What goes before each id that the program is told: `LIST/KEY/` for each row around it. */
  get path(): string {
    return this.list === undefined ? (this.around?.path ?? '') : `${this.list}/${this.key}/`;
  }

  /** The nearest element of that name. */
  find(name: string): Element | undefined {
    return this.elements.get(name) ?? this.around?.find(name);
  }

  /** The id by which the client knows it. */
  idOf(name: string): string {
    if (!this.elements.has(name) && this.around) return this.around.idOf(name);
    if (!this.maker) return name;
    const id = this.made?.get(name) ?? this.maker.makeId();
    (this.made ??= new Map()).set(name, id);
    return id;
  }
}

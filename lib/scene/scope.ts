import type { Element } from '../layout/types';

/**
 * The ids of a layout, or of one row, part or dialog. Only a layout's go to the client as they are.
 * The others get new ones, which are never used again, so input for what has left reaches nobody.
 */
export class Scope {
  private made: Map<string, string> | undefined;

  /** `path` goes before each id that the program is told: `LIST/KEY/` for each row around it. */
  constructor(
    private readonly elements: ReadonlyMap<string, Element>,
    readonly path = '',
    private readonly around?: Scope,
    private readonly makeId?: () => string,
    /** For a row. */
    readonly key?: string,
  ) {}

  /** The nearest element of that name. */
  find(name: string): Element | undefined {
    return this.elements.get(name) ?? this.around?.find(name);
  }

  /** The id by which the client knows it. */
  idOf(name: string): string {
    if (!this.elements.has(name) && this.around) return this.around.idOf(name);
    if (!this.makeId) return name;
    const id = this.made?.get(name) ?? this.makeId();
    (this.made ??= new Map()).set(name, id);
    return id;
  }
}

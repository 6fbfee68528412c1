// The ids that a program has chosen, and what one element says about another.
import { routeOf } from '../protocol/address';
import { quote } from '../protocol/errors';
import type { Element } from './types';
import { badLayout, describe } from './widget';

/** What there is around some elements. */
export interface Surroundings {
  hasPage(id: string): boolean;
  find?(id: string): Element | undefined;
}

const nameOf = ({ kind, id, props }: Element): string => describe(kind, id, props.note);

/** Finds the ids in and below some elements. Throws if one is repeated, or named and not there. */
export function indexIds(roots: readonly Element[], around: Surroundings): Map<string, Element> {
  const ids = new Map<string, Element>();
  const elements = [...roots];
  for (const element of elements) {
    for (const child of element.children) elements.push(child);
    if (element.id === undefined) continue;
    const other = ids.get(element.id);
    if (other) throw badLayout(nameOf(element), `the id is repeated: a ${other.kind} has it too`);
    ids.set(element.id, element);
  }
  for (const element of elements) {
    const { goTo, reports = [] } = element.props;
    const [page] = goTo === undefined ? [] : routeOf(goTo);
    if (page !== undefined && !around.hasPage(page)) {
      throw badLayout(nameOf(element), `goTo names the page ${quote(page)}, and there is none`);
    }
    for (const id of reports) {
      if ((ids.get(id) ?? around.find?.(id))?.widget.accept) continue;
      throw badLayout(nameOf(element), `reports names ${quote(id)}, and there is no such input`);
    }
  }
  return ids;
}

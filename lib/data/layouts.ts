// Makes all that a client is shown from data: a layout with its pages, or one element.
import type { Layout } from '..';
import { BUILDERS } from './builders';
import { build, toElement, toProps } from './elements';
import { type Data, fieldOf, isData, isList, mustBe, type Path } from './faults';
import type { Scope } from './scope';

const [LAYOUT, PAGE] = [BUILDERS.get('layout')!, BUILDERS.get('page')!];
const ONLY_PAGE = 'panel';

function toPage(data: unknown, path: Path, scope: Scope): unknown {
  if (!isData(data) || (data.type ?? 'page') !== 'page')
    return scope.refuse(path, mustBe('a page, with an id and children', data));
  const page: Data = { ...data, type: 'page' };
  const props = toProps(page, PAGE, path, scope);
  const { children } = page;
  // An only child is the page's root, so that a column fills the screen.
  const root =
    isList(children) && children.length === 1
      ? toElement(children[0], [...path, 'children', 0], scope)
      : toElement(children, [...path, 'children'], scope);
  return build(PAGE, props, [root], path, scope);
}

/** Gives undefined only if it has refused something. */
export function toLayout(data: unknown, path: Path, scope: Scope): Layout | undefined {
  if (!isData(data) || fieldOf(data, 'type') !== 'layout') {
    const only = PAGE.build(ONLY_PAGE, toElement(data, path, scope));
    return build(LAYOUT, {}, [only], path, scope) as Layout | undefined;
  }
  const props = toProps(data, LAYOUT, path, scope);
  if (!isList(data.pages) || data.pages.length === 0)
    return void scope.refuse([...path, 'pages'], mustBe('a list of pages', data.pages));
  const pages = data.pages.map((page, at) => toPage(page, [...path, 'pages', at], scope));
  if (pages.includes(undefined)) return undefined;
  return build(LAYOUT, props, pages, path, scope) as Layout | undefined;
}

// The second example of TAU's article: what is typed becomes two notes, and a second page has buttons.
import { filter, map, mergeWith, startWith } from 'rxjs';
import {
  button,
  checkbox,
  column,
  type Connection,
  label,
  layout,
  page,
  row,
  serve,
  space,
  textInput,
} from '../lib';
import { flags, run } from './support/command-line';

const INITIAL = 'initial text';

function app(connection: Connection): void {
  // A TAU client is sent just what the article's program sends, which resets only the text.
  const reset$ = connection.buttonClick$.pipe(
    filter((id) => id === 'BUTTON_TO_RESET_NOTES' && connection.device.kind === 'browser'),
    map(() => INITIAL),
  );
  const typed$ = connection.valueUpdate$.pipe(
    filter(({ id }) => id === 'TEXT_INPUT'),
    map(({ value }) => value as string),
    mergeWith(reset$),
    startWith(INITIAL),
  );
  const pressed$ = connection.buttonClick$.pipe(
    filter((id) => /^BUTTON_\d$/.test(id)),
    map((id) => `Button ${id.at(-1)} pressed`),
  );

  const first = column(
    row(
      checkbox({ id: 'BOOL_INPUT', note: typed$, value: true }),
      button({ id: 'BUTTON_WITH_NOTE_TO_REPLACE', note: typed$ }),
    ),
    textInput({ id: 'TEXT_INPUT', value: INITIAL }),
    space(),
    space(),
    space(),
    row(
      button({ id: 'BUTTON_TO_RESET_NOTES', note: 'reset notes' }),
      space(),
      button({ id: 'BUTTON_TO_PG2', note: 'go to page 2', goTo: 'LAYOUT_PAGE_2' }),
    ),
  );
  const second = column(
    row(button({ id: 'BUTTON_1', note: 1 }), button({ id: 'BUTTON_2', note: 2 })),
    row(button({ id: 'BUTTON_3', note: 3 }), button({ id: 'BUTTON_4', note: 4 })),
    column(
      label({ id: 'LABEL_ON_PAGE2', note: pressed$ }),
      button({ id: 'BUTTON_TO_PG1', note: 'back to page 1' }),
    ),
  );

  const ui = connection.show(
    layout({ start: 'LAYOUT_PAGE_1' }, page('LAYOUT_PAGE_1', first), page('LAYOUT_PAGE_2', second)),
  );
  ui.clicks('BUTTON_TO_RESET_NOTES').subscribe(() => ui.value('TEXT_INPUT').next(INITIAL));
  ui.clicks('BUTTON_TO_PG1').subscribe(() => ui.page.next('LAYOUT_PAGE_1'));
}

run(serve(flags(), app));

import { expect } from 'chai';
import { BehaviorSubject, delay } from 'rxjs';
import {
  button,
  column,
  label,
  layout,
  numberInput,
  page as pageOf,
  stack,
  textInput,
} from '../../lib';
import { control, element, openApp } from '../support/browser';
import { collect, until } from '../support/wait';

const caretOf = (field) => field.evaluate(({ selectionStart }) => selectionStart);

describe('typing in Chromium', () => {
  it('keeps 200 fast characters and the caret, under 300 ms of latency and a program that echoes', async () => {
    const text$ = new BehaviorSubject('[]');
    // The program rewrites every edit, so old values are always on their way back.
    text$.subscribe((text) => text.includes('x') && text$.next(text.replaceAll('x', 'X')));
    const { page } = await openApp((c) => c.show(textInput({ id: 't', value: text$ })), {
      network: { delayMs: 150 },
    });
    const field = control(page, 't');
    await field.evaluate((input) => {
      input.focus();
      input.setSelectionRange(1, 1);
      window.jumps = 0;
      input.addEventListener(
        'beforeinput',
        () => (window.jumps += input.selectionStart !== input.value.length - 1),
      );
    });
    const typed = 'the quick brown fox '.repeat(10);
    await page.keyboard.type(typed, { delay: 5 });
    const expected = `[${typed.replaceAll('x', 'X')}]`;
    await until(async () =>
      expect([text$.value, await field.inputValue()]).to.deep.equal([expected, expected]),
    );
    expect([await caretOf(field), await page.evaluate(() => window.jumps)]).to.deep.equal([201, 0]);
  });

  it("lands the program's correction, and its clearing of a field", async () => {
    const n$ = new BehaviorSubject(1);
    n$.pipe(delay(0)).subscribe((n) => n > 10 && n$.next(10));
    const { page } = await openApp((connection) => {
      const ui = connection.show(
        column(
          numberInput({ id: 'n', value: n$ }),
          textInput({ id: 't', notify: false }),
          button({ id: 'send', reports: ['t'] }),
        ),
      );
      ui.clicks('send').subscribe(() => ui.value('t').next(''));
    });
    await control(page, 'n').fill('99');
    await until(async () => (await control(page, 'n').inputValue()) === '10');
    await control(page, 't').fill('message');
    await control(page, 'send').tap();
    await until(async () => (await control(page, 't').inputValue()) === '');
  });

  it('writes nothing into a field during composition, yet sends what is composed', async () => {
    const [text$, marker$] = [new BehaviorSubject(''), new BehaviorSubject('')];
    const { page } = await openApp((c) =>
      c.show(column(textInput({ id: 't', value: text$ }), label(marker$))),
    );
    const [field, session] = [control(page, 't'), await page.context().newCDPSession(page)];
    const compose = (text) =>
      session.send('Input.imeSetComposition', {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      });
    await field.focus();
    await compose('に');
    await until(() => text$.value === 'に');
    text$.next('from the program');
    marker$.next('has arrived');
    await page.getByText('has arrived').waitFor();
    expect(await field.inputValue()).to.equal('に');
    await compose('にほ');
    await session.send('Input.insertText', { text: '日本' });
    await until(async () =>
      expect([text$.value, await field.inputValue()]).to.deep.equal(['日本', '日本']),
    );
  });

  it('lets half a number stand, sends nothing false, and marks what is wrong with the reason', async () => {
    const n$ = new BehaviorSubject(7);
    const values = collect(n$);
    const { page, server } = await openApp((c) =>
      c.show(
        column(
          numberInput({ id: 'n', value: n$, min: -5, max: 2000 }),
          button({ id: 'b', reports: ['n'] }),
        ),
      ),
    );
    const [field, fault] = [control(page, 'n'), element(page, 'n').locator('.fault')];
    const steps = [
      [''],
      ['-'],
      ['10.'],
      ['1,234', 'Write 1234 or 1.234'],
      ['2001', 'Must be at most 2000'],
      ['abc', 'Enter a number'],
      ['1,5'],
    ];
    for (const [text, reason = ''] of steps) {
      await field.fill(text);
      server.connections[0].toast(`after "${text}"`);
      await page.getByText(`after "${text}"`).waitFor();
      expect([await field.inputValue(), await fault.textContent()]).to.deep.equal([text, reason]);
    }
    await until(() => n$.value === 1.5);
    // The first two are sent only if the machine is slow enough to make a pause.
    expect(values).to.deep.equal([7, 10, 1.5].filter((value) => values.includes(value)));

    const clicks = collect(server.connections[0].buttonClick$);
    await field.fill('');
    await control(page, 'b').dispatchEvent('click');
    await field.blur();
    expect([await fault.textContent(), await field.getAttribute('aria-invalid')]).to.deep.equal([
      'Enter a number',
      'true',
    ]);
    await field.fill('3');
    await until(() => n$.value === 3);
    expect(clicks).to.deep.equal([]);
  });

  it('keeps focus, caret, scroll, page and a draft when the layout is shown again', async () => {
    const filler = (count) => Array.from({ length: count }, (_, at) => label(`line ${at}`));
    const pages = (field) =>
      layout(
        pageOf('a', button({ id: 'go', goTo: 'b' })),
        pageOf('b', stack(...filler(30), field, ...filler(30))),
      );
    const field = textInput({ id: 't', notify: false });
    const { page, server } = await openApp((connection) => connection.show(pages(field)));
    await control(page, 'go').tap();
    await control(page, 't').fill('a draft');
    await page.keyboard.press('ArrowLeft');
    const scroll = () => page.locator('[data-page=b]').evaluate(({ scrollTop }) => scrollTop);
    const before = await scroll();
    server.connections[0].show(pages(column(field, label('shown again'))));
    await page.getByText('shown again').waitFor();
    await page.keyboard.type('!');
    expect([await control(page, 't').inputValue(), await scroll()]).to.deep.equal([
      'a draf!t',
      before,
    ]);
    expect(before).to.be.above(100);
  });

  it('keeps a switch of page that crosses a new layout in flight', async () => {
    const pages = (note) =>
      layout(pageOf('a', button({ id: 'go', goTo: 'b' })), pageOf('b', label(note)));
    const { page, server, proxy } = await openApp((connection) => connection.show(pages('old')));
    proxy.stall();
    const ui = server.connections[0].show(pages('new'));
    await control(page, 'go').tap();
    proxy.flow();
    await page.getByText('new').waitFor();
    await until(() => ui.page.value === 'b');
  });
});

import { expect } from 'chai';
import { byId, eventually, inEachEngine, takeTab } from '../support/engines';
import { request } from '../support/http';
import { script, served } from '../support/program';
import { fileWith } from '../support/widgets';

inEachEngine("the page's policy", (engine) => {
  it('is strict until a custom element is built, and a page reloads only if its widget needs more', async () => {
    const module = fileWith(`export default { render({ model, el }) {
      el.innerHTML = '<p>' + model.get('connections') + '</p>';
      window.addStyle = () => el.insertAdjacentHTML('beforeend', '<style>p { opacity: .25 !important }</style>');
    } };`);
    const files = [module, fileWith('p { opacity: 0.5 }')];
    const { url } = await served(script('spec/fixtures/widgets/program.ts', files));
    const before = (await request(url)).headers;
    expect(before['content-security-policy']).not.to.match(/unsafe|font-src|media-src/);

    const tab = await takeTab(engine, { allow: /Content.Security.Policy/i });
    await tab.goto(url);
    const look = () =>
      tab.evaluate(
        (host) => {
          const text = document.querySelector(host)?.shadowRoot?.querySelector('p');
          const isLoose = 'widgets' in document.documentElement.dataset;
          return text && [text.textContent, getComputedStyle(text).opacity, isLoose];
        },
        byId('w', '> div'),
      );
    await eventually(look, ['1', '0.5', false]);
    await tab.evaluate(() => void setTimeout(window.addStyle));
    await eventually(look, ['1', '0.5', true]);
    await tab.evaluate(() => window.addStyle());
    await eventually(look, ['1', '0.25', true]);

    const { status, headers } = await request(url, { headers: { 'if-none-match': before.etag } });
    const scripts = (each) => /script-src[^;]*/.exec(each['content-security-policy'])[0];
    expect([status, scripts(headers)]).to.deep.equal([200, scripts(before)]);
  });
});

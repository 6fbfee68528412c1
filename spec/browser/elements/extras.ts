import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import * as tau from '../../../lib';
import { ownStateFolder, pair } from '../../support/devices';
import { byId, eventually } from '../../support/engines';
import { tempFolder } from '../../support/hooks';
import { KEY, start } from '../../support/server';
import { until } from '../../support/wait';

const COUNTER = `export default {
  render({ model, el }) {
    const button = el.appendChild(document.createElement('button'));
    const show = () => (button.textContent = 'Count: ' + model.get('count'));
    button.className = 'counter';
    button.onclick = () => (model.set('count', model.get('count') + 1), model.save_changes());
    model.on('change:count', show);
    show();
  },
};`;

/** Runs in the page. A selector cannot reach into the widget's shadow root. */
function findCounter() {
  const { shadowRoot } = [...document.querySelectorAll('*')].find((each) => each.shadowRoot);
  const button = shadowRoot.querySelector('.counter');
  return { ...button.getBoundingClientRect().toJSON(), text: button.textContent };
}

export const extras = {
  async devices(show) {
    ownStateFolder();
    const app = (connection) => connection.show(tau.label('Hello'));
    const server = await start(app, { pairing: { key: KEY, roles: ['guest'] } });
    const { id } = await pair(server, 'a', { key: KEY });
    await server.rename(id, 'The tablet on the wall beside the large kiln');
    const tab = await show(tau.devices(server));
    await tab.waitForText('owner · online');
    await tab.click('.grid button');
    await tab.waitForText('It pairs one browser');
    // An address is longer than a line, so it cannot pass the check for split words.
    await tab.press('Escape');
  },

  async fileInput(show) {
    const files = [];
    const onFile = async ({ name, stream }) => void files.push([name, await text(stream)]);
    const tab = await show(tau.stack(tau.fileInput({ id: 'it', note: 'Send a program', onFile })));
    const name = 'Slow bisque firing for the large kiln.txt';
    // The chooser is the system's, so this does what it would.
    await tab.evaluate((name) => {
      const input = document.querySelector('[type=file]');
      input.click = () => {
        const chosen = new DataTransfer();
        chosen.items.add(new File(['950 °C'], name));
        input.files = chosen.files;
        input.dispatchEvent(new Event('change', { bubbles: true }));
      };
    }, name);
    await tab.click(byId('it', 'button'));
    await eventually(() => files, [[name, '950 °C']]);
  },

  async custom(show) {
    const [module, css] = ['counter.js', 'counter.css'].map((name) => join(tempFolder(), name));
    writeFileSync(module, COUNTER);
    writeFileSync(css, '.counter { height: 77px }');
    const count = new BehaviorSubject(1);
    const tab = await show(tau.stack(tau.custom({ module, css, state: { count } })));
    const { height, x, y } = await until(() => tab.evaluate(findCounter));
    expect(height).to.equal(77);
    await tab.move(Math.round(x + 10), Math.round(y + 10));
    await tab.down();
    await tab.up();
    await eventually(() => count.value, 2);
    count.next(40);
    await eventually(async () => (await tab.evaluate(findCounter)).text, 'Count: 40');
  },
};

import fs from 'node:fs';
import { expect } from 'chai';
import { BehaviorSubject } from 'rxjs';
import { custom, list } from '../../lib';
import { cleanUp } from '../support/hooks';
import { showing } from '../support/phone';
import { fileWith } from '../support/widgets';

describe('custom widgets in a list', () => {
  it('share one reading of their module, and each has its own state', async () => {
    const module = fileWith('export default { render() {} };');
    const { readFileSync } = fs;
    let reads = 0;
    fs.readFileSync = (path, ...rest) => (path === module && reads++, readFileSync(path, ...rest));
    cleanUp(() => void (fs.readFileSync = readFileSync));
    const levels = Array.from({ length: 1000 }, () => new BehaviorSubject(0));
    const render = (_, at) => custom({ id: 'dial', module, state: { level: levels[at] } });
    const { phone } = await showing(list({ id: 'dials', items: [...levels.keys()] }, render));
    await phone.widget('dials/7/dial').set('level', 3);
    expect([reads, levels[7].value, levels[8].value]).to.deep.equal([1, 3, 0]);
  });
});

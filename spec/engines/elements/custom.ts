import { BehaviorSubject } from 'rxjs';
import * as tau from '../../../lib';
import { byId, eventually } from '../../support/engines';
import { until } from '../../support/wait';
import { COUNTER } from '../../support/widgets';

export const own = {
  async custom(show) {
    const count = new BehaviorSubject(0);
    const tab = await show(tau.stack(tau.custom({ id: 'w', module: COUNTER, state: { count } })));
    await until(() => tab.evaluate(() => 'models' in window));
    await tab.click(byId('w'));
    await eventually(() => count.value, 1);
  },
};

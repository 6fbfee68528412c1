import { expect } from 'chai';
import { BehaviorSubject, range, Subject } from 'rxjs';
import { column, custom, list } from '../../lib';
import { showing } from '../support/phone';
import { rejection, turns } from '../support/wait';
import { COUNTER as module } from '../support/widgets';

describe('the messages of a custom widget', () => {
  it("tell the program of a widget's first fault, if nobody listens for client errors", async () => {
    const { phone } = await showing(custom({ id: 'w', module }));
    for (const message of ['First', 'Second'])
      await phone.send({ type: 'ServerRequestProcessingError', id: 'w', message });
    expect(phone.errors.map(({ message }) => message)).to.deep.equal(['In the custom "w": First']);
  });

  it('all arrive, in order, each after the state so far', async () => {
    const [count, messages] = [new BehaviorSubject(0), new Subject()];
    const { sent } = await showing(custom({ module, state: { count }, messages }));
    const reused = { n: 1 };
    count.next(1);
    count.next(2);
    messages.next(reused);
    reused.n = 2;
    messages.next(reused);
    count.next(3);
    messages.next(undefined);
    await turns();
    const seen = sent().map((packet) =>
      packet.type === 'Message' ? packet.content : packet.value,
    );
    expect(seen).to.deep.equal([2, { n: 1 }, { n: 2 }, 3, null]);
  });

  it('carry bytes both ways', async () => {
    const messages = new Subject();
    const onMessage = (content, buffers) => messages.next({ content, buffers });
    const { phone } = await showing(custom({ id: 'w', module, messages, onMessage }));
    const widget = phone.widget('w');
    await widget.send('frame', [new Uint8Array([0, 1, 255, 3]).subarray(1, 3)]);
    await widget.send({ a: 1 });
    expect(widget.messages).to.deep.equal(['frame', { a: 1 }]);
    expect(widget.buffers).to.deep.equal([[Buffer.from([1, 255])], []]);
  });

  it('follow the layout or the row that brings the widget', async () => {
    const items = new BehaviorSubject(['a']);
    const render = () => custom({ id: 'w', module, messages: range(1, 3) });
    const { phone, codes } = await showing(list({ items }, render));
    items.next(['a', 'gone']);
    items.next(['a', 'b']);
    await turns();
    const three = ['Message', 'Message', 'Message'];
    expect(phone.packets.map(({ type }) => type)).to.deep.equal([
      'LayoutUpdate',
      ...three,
      'SetChildren',
      ...three,
    ]);
    expect([phone.row('b').widget('w').messages, codes()]).to.deep.equal([[1, 2, 3], []]);
  });

  it('wait only so many for that, and TAU never keeps one', async () => {
    const element = custom({ id: 'w', module, messages: range(0, 10_005) });
    const { phone, codes } = await showing(element);
    expect([phone.widget('w').messages.length, codes()]).to.deep.equal([10_000, ['limit']]);
    expect((await showing(element, { kind: 'tau' })).codes()).to.deep.equal([]);
  });

  it('count against the backlog', async () => {
    const messages = new Subject();
    const { phone } = await showing(custom({ module, messages }));
    for (let count = 0; count < 17; count++) messages.next('x'.repeat(2 ** 20));
    expect(phone.closed).to.equal('limit');
  });

  it('are refused from a hidden widget, or if they are not plain JSON', async () => {
    const [heard, visible] = [[], new BehaviorSubject(true)];
    const onMessage = (content) => (heard.push(content), content.missing.length);
    const { phone, codes } = await showing(
      column({ visible }, custom({ id: 'w', module, onMessage })),
    );
    await phone.widget('w').send('fails');
    await rejection(phone.widget('w').send(JSON.parse('{"__proto__":{}}')));
    visible.next(false);
    await phone.send({ type: 'Message', id: 'w', content: 'hidden', buffers: [] });
    expect(heard).to.deep.equal(['fails']);
    expect(codes()).to.deep.equal(['handler-failed', 'refused-input', 'refused-input']);
  });
});

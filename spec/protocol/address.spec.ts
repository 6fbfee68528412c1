import { expect } from 'chai';
import { readFragment, toFragment } from '../../lib/protocol/address';

describe('the fragment of an address', () => {
  it('carries any page and key beside the secret', () => {
    for (const text of ['a', 'a/b', '?key=x', '%2F', '#', ' \n', '<b>', '..', 'Küche 💡']) {
      const { hash } = new URL(`http://kiln.test/${toFragment([text, text], 'key=secret')}`);
      expect(readFragment(hash)).to.deep.equal({ route: [text, text], query: 'key=secret' });
    }
  });

  it('may have a secret alone, a page alone or nothing', () => {
    expect(readFragment('#key=a/b?c')).to.deep.equal({ route: undefined, query: 'key=a/b?c' });
    expect(readFragment('#/?key=a')).to.deep.equal({ route: undefined, query: 'key=a' });
    expect(readFragment('#/log')).to.deep.equal({ route: ['log', ''], query: '' });
    expect(toFragment(undefined, 'key=a')).to.equal('#key=a');
    expect(toFragment(['log', ''])).to.equal('#/log');
    expect(toFragment(undefined)).to.equal('');
  });

  it('takes what is badly encoded as it is, and drops a route whose key is too long', () => {
    expect(readFragment('#/lamp/50%/x').route).to.deep.equal(['lamp', '50%/x']);
    expect(toFragment(['lamp', '\ud800'])).to.equal('#/lamp/%EF%BF%BD');
    expect(readFragment(`#/lamp/${'x'.repeat(1025)}?key=a`)).to.deep.equal({
      route: undefined,
      query: 'key=a',
    });
  });
});

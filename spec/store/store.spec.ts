import { join } from 'node:path';
import { fileStore } from '../../lib/store';
import { tempFolder } from '../support/hooks';
import { describeStore } from './shared';

describeStore('file', () => {
  const path = join(tempFolder(), 'panel.json');
  return () => fileStore(path);
});

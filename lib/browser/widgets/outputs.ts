import type { NodeOf } from '../../protocol/nodes';
import { byProps, lazy } from '../loading/lazy';
import { label } from './label';

const image = lazy(() => import('./image.js'), 'image');
const zoomable = lazy(() => import('./zoom.js'), 'zoomable');

export const outputs = {
  bars: lazy(() => import('./bars.js'), 'bars'),
  chart: lazy(() => import('../charts/chart.js'), 'chart'),
  gauge: lazy(() => import('./gauge.js'), 'gauge'),
  image: byProps<NodeOf<'image'>>(({ zoom }) => (zoom ? zoomable : image)),
  label,
  log: lazy(() => import('./log.js'), 'log'),
  progress: lazy(() => import('./progress.js'), 'progress'),
  readout: lazy(() => import('./readout.js'), 'readout'),
  series: lazy(() => import('../charts/chart.js'), 'series'),
};

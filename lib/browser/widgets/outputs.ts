import { lazy } from '../loading/lazy';
import { label } from './label';

export const outputs = {
  bars: lazy(() => import('./bars.js'), 'bars'),
  chart: lazy(() => import('../charts/chart.js'), 'chart'),
  gauge: lazy(() => import('./gauge.js'), 'gauge'),
  image: lazy(() => import('./image.js'), 'image'),
  label,
  log: lazy(() => import('./log.js'), 'log'),
  progress: lazy(() => import('./progress.js'), 'progress'),
  readout: lazy(() => import('./readout.js'), 'readout'),
  series: lazy(() => import('../charts/chart.js'), 'series'),
};

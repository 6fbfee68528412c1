// The elements that only show something. All that is listed here is public.
export { type Bar, bars, type BarsProps } from './bars';
export {
  chart,
  type ChartLine,
  type ChartPoint,
  type ChartProps,
  type ChartValues,
  type PlacedPoint,
} from './chart';
export { gauge, type GaugeProps } from './gauge';
export { image, type ImageProps } from './image';
export { label, type LabelProps } from './label';
export { log, type LogProps, type TextStream } from './log';
export { progress, type ProgressProps } from './progress';
export { readout, type ReadoutProps } from './readout';

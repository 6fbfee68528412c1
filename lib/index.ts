/**
 * Attach a UI that a phone shows to any Node program. Start at {@link serve}.
 *
 * @module rx-tau
 */
export { serve, type Server } from './server/serve';
export type { PairingOptions, ServeOptions } from './server/options';
export type { Certificate } from './transport/certificate';
export type { Limits } from './connection/limits';
export { type ErrorCode, TauError } from './protocol/errors';

export type { App } from './connection/app';
export type { Connection, SensorOptions, ToastOptions } from './connection/connection';
export type { Device } from './connection/device';
export type { ConfirmOptions } from './connection/dialogs';
export type { CloseReason } from './connection/link';
export type { ClientError, ValueUpdate } from './connection/peer';
export type { Axes, Orientation, Place, Reading, Readings } from './connection/readings';
export type { RequestOptions } from './connection/requests';
export type { Position, Size, View } from './connection/view';
export type { ClientPacket } from './protocol/client-packets';
export type { ServerPacket } from './protocol/server-packets';
export type { Point, Value } from './protocol/values';

export {
  layout,
  type Layout,
  type LayoutProps,
  page,
  type Page,
  type PageProps,
  type Theme,
} from './layout/layout';
export type {
  Bindable,
  Color,
  CommonProps,
  Container,
  Element,
  Entry,
  Input,
  InputProps,
  Leaf,
  Note,
  Tone,
} from './layout/types';
export type { PictureSource } from './picture';

export { button, type ButtonProps } from './layout/widgets/button';
export { chart, type ChartProps } from './layout/widgets/chart';
export { checkbox, type CheckboxProps, toggle } from './layout/widgets/checkbox';
export { colorInput } from './layout/widgets/color-input';
export {
  column,
  type ContainerBuilder,
  frame,
  row,
  space,
  split,
  type SplitProps,
} from './layout/widgets/containers';
export { image, type ImageProps } from './layout/widgets/image';
export { label, type LabelProps } from './layout/widgets/label';
export { log, type LogProps } from './layout/widgets/log';
export { numberInput, type NumberInputProps } from './layout/widgets/number-input';
export { pad, type PadProps } from './layout/widgets/pad';
export { progress, type ProgressProps } from './layout/widgets/progress';
export { readout, type ReadoutProps } from './layout/widgets/readout';
export { select, type SelectOption, type SelectProps } from './layout/widgets/select';
export { slider, type SliderProps } from './layout/widgets/slider';
export { card, type CardProps, grid, type GridProps, stack } from './layout/widgets/stacks';
export { textInput, type TextInputProps } from './layout/widgets/text-input';

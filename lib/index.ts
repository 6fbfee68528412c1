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

export {
  column,
  type ContainerBuilder,
  frame,
  row,
  space,
  split,
  type SplitProps,
} from './layout/widgets/containers';
export { card, type CardProps, grid, type GridProps, stack } from './layout/widgets/stacks';
export * from './layout/widgets/inputs';
export * from './layout/widgets/outputs';

/**
 * Attach a UI that a phone shows to any Node program. Start at {@link serve}.
 *
 * @module rx-tau
 */
export { serve, type Server, type ServerError } from './server/serve';
export type { Action } from './server/actions';
export type { CloseOptions, InviteOptions, PairingOptions, ServeOptions } from './server/options';
export { devices } from './server/devices/element';
export type { PairedDevice } from './server/devices/devices';
export type { AlarmEvent, AlarmOptions, NtfyOptions } from './server/alarms/types';
export type { Certificate } from './transport/certificate';
export type { Translations, Words } from './protocol/language';
export { type Word, WORDS as words } from './protocol/words';
export type { Limits } from './protocol/limits';
export { type ErrorCode, TauError } from './protocol/errors';

export { pick } from './plain/pick';
export { poll } from './plain/poll';
export { property } from './plain/property';

export type { App } from './connection/app';
export type {
  ConfirmOptions,
  Connection,
  DownloadOptions,
  SensorOptions,
  ToastOptions,
} from './connection/connection';
export type { ClientError } from './connection/events';
export type { Identity } from './connection/identity';
export type { CloseReason } from './connection/link';
export type { Device } from './dialect/device';
export type { Axes, Orientation, Place, Reading, Readings } from './dialect/readings';
export type { ValueUpdate } from './scene/input';
export type { Size } from './scene/instance';
export type { Position, RequestOptions, View } from './scene/view';
export type { ClientPacket } from './protocol/client-packets';
export type { ServerPacket } from './protocol/server-packets';
export type { Point, PublicValue as Value } from './protocol/values';

export { layout, type LayoutProps, type Theme } from './layout/layout';
export { type DetailPageProps, page } from './layout/page';
export { type Layout, type Page, type PageProps } from './layout/types';
export type {
  Bindable,
  Binding,
  Child,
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
export { type PropRule, propsOf } from './layout/props-of';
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
export { item, type ItemProps } from './layout/widgets/item';
export { menu, type MenuProps } from './layout/widgets/menu';
export type { GoTo } from './layout/go-to';
export { type Key, list, type ListProps } from './layout/widgets/list';
export { type Column, table, type TableProps } from './layout/widgets/table';
export type { Sortable } from './layout/sorting';
export { type Fields, form, type FormMessages, type FormProps } from './layout/widgets/form';
export { type AsJson, custom, type CustomProps } from './layout/widgets/custom';
export type { MessageWithBuffers } from './layout/widgets/custom-messages';
export type { Accept } from './layout/widgets/custom-state';
export type { Json, JsonObject } from './protocol/json-value';
export type { DialogProps } from './layout/widgets/dialog';
export type { Icon } from './layout/widgets/icon';
export { history, type History, type HistoryOptions } from './history/history';
export * from './layout/widgets/inputs';
export * from './layout/widgets/outputs';
export * from './layout/widgets/file-input';

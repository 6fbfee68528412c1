export { argbToPng } from './argb-to-png';
export { forgetEmitted, isPicture, loadEmitted, loadPicture } from './load';
export type { Picture, PictureSource } from './types';

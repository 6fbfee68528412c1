export { argbToPng } from './argb-to-png';
export { isPicture, loadPicture } from './load';
export type { Picture, PictureSource } from './types';

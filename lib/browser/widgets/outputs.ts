import { chart, series } from './chart';
import { image } from './image';
import { label } from './label';
import { log } from './log';
import { progress } from './progress';
import { readout } from './readout';

export const outputs = { chart, image, label, log, progress, readout, series };

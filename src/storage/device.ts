import { hash } from 'node:crypto';
import { hostname } from 'node:os';
import { realPath } from './paths.ts';

export const deviceName = (): string => hostname().split('.')[0] ?? '';

/** Tells this copy of a wiki's or a sub-wiki's folder from the others, with nothing stored and nothing given away. */
export const deviceIdOf = (folder: string): string =>
  hash('sha256', `${deviceName()}\0${realPath(folder)}`).slice(0, 8);

import { randomBytes } from 'node:crypto';

/** An id that also serves as a host name, a folder name and part of a link. */
export const newId = (): string => `w${randomBytes(6).toString('hex')}`;

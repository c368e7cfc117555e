import type { ErrorData } from '../domain/errors.ts';

export type Request =
  { type: 'request'; id: number; service: string; method: string; args: unknown[] } | { type: 'cancel'; id: number };

/** A call gets one `done` or `error`. A stream gets any number of `next` before that. */
export type Reply =
  | { type: 'next'; id: number; value?: unknown }
  | { type: 'done'; id: number; value?: unknown }
  | { type: 'error'; id: number; error: ErrorData };

/** A method whose name ends in `$` is a stream, so a proxy needs only a contract's type, not its schemas. */
export const isStreamName = (method: string): boolean => method.endsWith('$');

/** The code with which the browser host closes its sockets when it quits. */
export const QUIT_CODE = 4000;

/** The window message by which Electron's preload script hands a page its port. */
export const PORT_HANDOVER = 'rockpool:port';
/** The window message by which a page asks the preload script for a port. */
export const PORT_REQUEST = 'rockpool:connect';
/** The message by which the preload script has the user answer a page's `prompt()`. */
export const PROMPT_REQUEST = 'rockpool:prompt';
export const PRINT_REQUEST = 'rockpool:print';

/** Tells a view where, in its page, the wiki's raw markup for the head starts and ends. */
export const MARKUP_EVENT = 'rockpool-markup';

import { Hono } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { RockpoolError, toErrorData, wordError, type ErrorCode } from '../../domain/errors.ts';
import { describeFault, type Logger } from '../logs/logs.ts';

/** Pages and attachments come from handlers of this shape, which each host mounts in its own way. */
export type PageHandler = (request: Request) => Response | Promise<Response>;

const STATUSES: Partial<Record<ErrorCode, ContentfulStatusCode>> = {
  'attachment-too-large': 413,
  'invalid-arguments': 400,
  'note-changed': 412,
  'note-read-only': 403,
  'note-too-large': 413,
  'note-unstorable': 400,
  'workspace-read-only': 403,
  'workspace-unknown': 404,
  internal: 500,
};

/** A router that answers an error with its message, and with its code and details if JSON is asked for. */
export function createRoutes(log: Logger): Hono {
  // Paths stay percent-encoded, so that a title or a file name is decoded exactly once.
  return new Hono({ getPath: (request) => new URL(request.url).pathname }).onError((error, context) => {
    if (!(error instanceof RockpoolError)) log('error', describeFault(error));
    const data = toErrorData(error);
    const status = STATUSES[data.code] ?? 503;
    const wantsJson = context.req.header('Accept') === 'application/json';
    return wantsJson
      ? context.json({ ...data, message: wordError(data) }, status)
      : context.text(wordError(data), status);
  });
}

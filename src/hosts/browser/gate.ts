import { isForeign, isLoopbackName } from '../../services/pages/loopback.ts';
import { isSameSecret } from '../../services/same-secret.ts';
import type { Keys } from './keys.ts';

export interface Admission {
  /** The wiki whose origin was asked, or null for the app's own. */
  workspaceId: string | null;
  /** The part of the path that held the key. */
  prefix: string;
}

const firstSegment = (url: URL): string => url.pathname.split('/')[1] ?? '';

/**
 * Decides who is asking. The app lives at 127.0.0.1/KEY/ and each wiki at ID.localhost/KEY/, with a key of its own.
 * Cookies would not do: they ignore ports, and browsers keep them from frames of another site.
 */
export function admit(request: Request, keys: Keys): Admission | undefined {
  const url = new URL(request.url);
  const workspaceId = /^([a-z0-9]+)\.localhost$/.exec(url.hostname)?.[1] ?? null;
  if ((workspaceId === null && !isLoopbackName(url.hostname)) || isForeign(request)) return undefined;
  const key = workspaceId === null ? keys.app : keys.view(workspaceId);
  if (isSameSecret(firstSegment(url), key)) return { workspaceId, prefix: `/${key}` };
  // Notes also name attachments from the root, as /files/x. The page that asks then carries the key.
  const referrer = URL.parse(request.headers.get('Referer') ?? '');
  const isOwnPage = referrer?.origin === url.origin && isSameSecret(firstSegment(referrer), key);
  return isOwnPage && workspaceId !== null ? { workspaceId, prefix: '' } : undefined;
}

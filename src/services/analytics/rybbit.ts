import { VERSION } from '../manifest.ts';
import type { Properties } from './events.ts';

const TIMEOUT_MS = 10_000;
const SYSTEMS: Record<string, string | undefined> = { win32: 'Windows NT 10.0', darwin: 'Macintosh' };

export function trackUrl(host: string): string {
  const { origin, pathname } = new URL(host);
  const base = origin + pathname.replace(/\/+$/, '');
  return pathname.replace(/\/+$/, '').endsWith('/api') ? `${base}/track` : `${base}/api/track`;
}

export function trackBody(siteId: string, userId: string, name: string, properties: Properties): string {
  return JSON.stringify({
    site_id: siteId,
    type: 'custom_event',
    event_name: name,
    properties: JSON.stringify(properties),
    hostname: 'rockpool.app.invalid',
    pathname: '/',
    user_id: userId,
  });
}

/** Gives the answer's status, or null if none came. A redirect is not followed, so the key goes to one host only. */
export async function postEvent(url: string, key: string, body: string, signal: AbortSignal): Promise<number | null> {
  try {
    const response = await fetch(url, {
      method: 'POST',
      body,
      redirect: 'manual',
      signal: AbortSignal.any([signal, AbortSignal.timeout(TIMEOUT_MS)]),
      headers: {
        'Content-Type': 'application/json',
        Authorization: `Bearer ${key}`,
        // Rybbit files the user agent of a server's HTTP client under bots.
        'User-Agent': `Mozilla/5.0 (${SYSTEMS[process.platform] ?? 'X11; Linux'}) Rockpool/${VERSION}`,
      },
    });
    await response.body?.cancel();
    return response.status;
  } catch {
    return null;
  }
}

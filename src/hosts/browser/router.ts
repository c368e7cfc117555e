import type { RunningApp } from '../../services/rockpool.ts';
import { forbidden, refuseApiRequest, withoutPrefix } from '../../services/pages/loopback.ts';
import { isSameSecret } from '../../services/same-secret.ts';
import { admit } from './gate.ts';
import type { Keys } from './keys.ts';

const notFound = (): Response => new Response('Not found', { status: 404 });
const redirect = (Location: string): Response => new Response(null, { status: 302, headers: { Location } });

async function route(request: Request, app: RunningApp, keys: Keys): Promise<Response> {
  const url = new URL(request.url);
  const [, first, second = ''] = url.pathname.split('/');
  if (first === 'api') {
    const refusal = refuseApiRequest(request, (given) => isSameSecret(given, keys.api(second)));
    if (refusal) return refusal;
    return app.workspaces.find(second) ? app.pages.api(second)(withoutPrefix(request, `/api/${second}`)) : notFound();
  }
  const launch = first === 'launch' && url.hostname === '127.0.0.1' ? keys.redeemLaunchCode(second) : undefined;
  if (launch) return redirect(launch);

  const admission = admit(request, keys);
  if (!admission) {
    const isPerson = request.headers.get('Sec-Fetch-Dest') === 'document';
    return isPerson ? new Response(app.preferences.translator.t('app.expiredAddress'), { status: 403 }) : forbidden();
  }
  const { workspaceId, prefix } = admission;
  if (url.pathname === prefix) return redirect(`${prefix}/${url.search}`);
  if (workspaceId === null) return app.pages.app(withoutPrefix(request, prefix));
  if (!app.workspaces.find(workspaceId)) return notFound();
  const response = await app.pages.wiki(workspaceId)(withoutPrefix(request, prefix));
  const parents = `'self' http://127.0.0.1:${url.port} http://localhost:${url.port}`;
  response.headers.append('Content-Security-Policy', `frame-ancestors ${parents}`);
  return response;
}

/** Answers every HTTP request to the browser host. */
export async function answer(request: Request, app: RunningApp, keys: Keys): Promise<Response> {
  const response = await route(request, app, keys);
  // Addresses hold keys, so they must not travel to another origin.
  response.headers.set('Referrer-Policy', 'same-origin');
  response.headers.set('Cross-Origin-Resource-Policy', 'same-origin');
  return response;
}

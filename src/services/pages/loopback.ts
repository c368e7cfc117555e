import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { causeOf, RockpoolError } from '../../domain/errors.ts';
import type { PageHandler } from './routes.ts';

export interface LoopbackServer {
  server: Server;
  port: number;
  close(): Promise<void>;
}

/** Serves on 127.0.0.1 only. Port 0 picks a free one. */
export async function listenOnLoopback(port: number, handler: PageHandler): Promise<LoopbackServer> {
  // Most launches of the desktop app serve nothing.
  const [{ getRequestListener }, { createServer }] = await Promise.all([
    import('@hono/node-server'),
    import('node:http'),
  ]);
  const listener = getRequestListener((request) => handler(request), { overrideGlobalObjects: false });
  // No time limit on a request: an upload may be gigabytes.
  const server = createServer({ requestTimeout: 0 }, (request, response) => void listener(request, response));
  try {
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    const cause = causeOf(error);
    throw new RockpoolError(cause === 'EADDRINUSE' ? 'port-in-use' : 'port-unusable', { port, cause });
  }
  return {
    server,
    port: (server.address() as AddressInfo).port,
    close: async () => {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}

export const isLoopbackName = (hostname: string): boolean => hostname === '127.0.0.1' || hostname === 'localhost';

/** Whether a page from somewhere else made the request. */
export const isForeign = ({ headers }: Request): boolean =>
  headers.has('Origin') && headers.get('Origin') !== `http://${headers.get('Host')}`;

export const forbidden = (): Response => new Response('Forbidden', { status: 403 });

/** The refusal for a request to the TiddlyWeb routes, or undefined if it may pass. */
export function refuseApiRequest(request: Request, isToken: (given: string) => boolean): Response | undefined {
  if (!isLoopbackName(new URL(request.url).hostname) || isForeign(request)) return forbidden();
  const given = /^Bearer +(.+)$/i.exec(request.headers.get('Authorization') ?? '')?.[1];
  if (given !== undefined && isToken(given)) return undefined;
  return new Response('Send Authorization: Bearer TOKEN.', { status: 401, headers: { 'WWW-Authenticate': 'Bearer' } });
}

/** The same request, with the start of its path taken off. */
export function withoutPrefix(request: Request, prefix: string): Request {
  const url = new URL(request.url);
  url.pathname = url.pathname.slice(prefix.length);
  const { method, headers, body, signal } = request;
  return new Request(url, { method, headers, body, signal, duplex: 'half' } as RequestInit);
}

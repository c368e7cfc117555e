import { z } from 'zod';
import { startTestServer, type TestServer } from './loopback-server.ts';

const trackSchema = z.strictObject({
  site_id: z.string(),
  type: z.literal('custom_event'),
  event_name: z.string().min(1).max(256),
  properties: z.string().max(2048),
  hostname: z.string().max(253),
  pathname: z.string(),
  user_id: z.string(),
});

export interface Rybbit extends TestServer {
  /** Everything that arrived. */
  requests: { url: string | undefined; headers: object; body: string }[];
  /** What was accepted. */
  events: { name: string; properties: unknown }[];
  /** While set, every request gets this status. */
  outage: number | undefined;
}

/**
 * Answers as Rybbit's track route does: 400 for an unknown field, 404 for an unknown site, and 200 that may be plain
 * text. A wrong key also gets 200, and its event is not counted here, since Rybbit may file it under bots.
 */
export async function startRybbit(siteId: string, key: string): Promise<Rybbit> {
  const server = await startTestServer(({ url, method, headers }, body, response) => {
    rybbit.requests.push({ url, headers, body });
    const { data } = trackSchema.safeParse(JSON.parse(body));
    if (rybbit.outage) return response.writeHead(rybbit.outage).end();
    if (!data) return response.writeHead(400).end();
    if (method !== 'POST' || url !== '/api/track' || data.site_id !== siteId) return response.writeHead(404).end();
    if (headers.authorization !== `Bearer ${key}`) return response.end('{"success":true}');
    rybbit.events.push({ name: data.event_name, properties: JSON.parse(data.properties) });
    return response.end('OK');
  });
  const rybbit: Rybbit = { ...server, requests: [], events: [], outage: undefined };
  return rybbit;
}

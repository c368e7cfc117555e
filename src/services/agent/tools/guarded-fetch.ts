import ipaddr from 'ipaddr.js';
import { lookup } from 'node:dns/promises';
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { isIP, type LookupFunction } from 'node:net';
import { pipeline, type Readable } from 'node:stream';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { refusal } from '../../../domain/agent/refusal.ts';
import { untilAborted } from '../until-aborted.ts';

const MOST_REDIRECTS = 5;
const MOST_BYTES = 5 * 1024 * 1024;

export type Resolver = (hostname: string) => Promise<string[]>;

export const systemResolver: Resolver = async (hostname) =>
  (await lookup(hostname, { all: true })).map(({ address }) => address);

export interface FetchGuard {
  resolve: Resolver;
  /** Hosts, with or without a port, that may be private. */
  privateHosts: string[];
  isDenied(url: string): boolean;
}

export interface Fetched {
  url: string;
  contentType: string;
  body: Buffer;
}

/** An IPv4 address inside an IPv6 one is judged as itself, and every special range counts as private. */
export function isPublicAddress(text: string): boolean {
  if (!ipaddr.isValid(text)) return false;
  const address = ipaddr.process(text);
  return address.range() === 'unicast' && (address.kind() === 'ipv4' || address.match(ipaddr.parseCIDR('2000::/3')));
}

async function vet(url: URL, guard: FetchGuard): Promise<string[]> {
  if (!['http:', 'https:'].includes(url.protocol)) throw refusal('Only http and https addresses can be fetched.');
  if (guard.isDenied(url.href)) throw refusal(`A rule of the user’s denies ${url.href}.`);
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const addresses = isIP(host) ? [host] : await guard.resolve(host);
  const isListed = guard.privateHosts.some((listed) => [host, url.hostname, url.host].includes(listed.toLowerCase()));
  if (addresses.length === 0) throw refusal(`${url.host} has no address.`);
  if (!isListed && !addresses.every(isPublicAddress))
    throw refusal(`${url.host} is a private address. The user can allow it in the agent’s preferences.`);
  return addresses;
}

/** Connects to the addresses that were vetted, so that a second look-up cannot give another. */
function request(url: URL, addresses: string[], signal: AbortSignal): Promise<IncomingMessage> {
  const all = addresses.map((address) => ({ address, family: isIP(address) }));
  const pinned: LookupFunction = (_host, options, done) =>
    options.all ? done(null, all) : done(null, all[0]?.address ?? '', all[0]?.family);
  const headers = {
    'user-agent': 'Rockpool',
    accept: 'text/html, text/*;q=0.9, */*;q=0.5',
    'accept-encoding': 'gzip, br',
  };
  const get = url.protocol === 'https:' ? getHttps : getHttp;
  return new Promise((resolve, reject) => {
    get(url, { lookup: pinned, agent: false, headers, signal }, resolve).on('error', reject);
  });
}

async function readBody(response: IncomingMessage): Promise<Buffer> {
  const encoding = response.headers['content-encoding'] ?? '';
  const unpack =
    encoding === 'br' ? createBrotliDecompress() : /gzip|deflate/.test(encoding) ? createUnzip() : undefined;
  // A failure reaches the loop below through the last stream.
  const body: Readable = unpack ? pipeline(response, unpack, () => undefined) : response;
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > MOST_BYTES) throw refusal('The page is larger than 5 MB.');
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** A GET that reaches only public addresses, at each redirect too. */
export async function guardedFetch(address: string, guard: FetchGuard, signal: AbortSignal): Promise<Fetched> {
  let url = new URL(address);
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    const response = await request(url, await untilAborted(vet(url, guard), signal), signal);
    const { statusCode: status = 0, headers } = response;
    if (status < 300)
      return { url: url.href, contentType: headers['content-type'] ?? '', body: await readBody(response) };
    response.destroy();
    if (status >= 400 || !headers.location) throw refusal(`${url.href} answered with status ${status}.`);
    url = new URL(headers.location, url);
  }
  throw refusal(`It redirects more than ${MOST_REDIRECTS} times.`);
}

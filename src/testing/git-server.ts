import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { PLAIN_GIT } from './git-devices.ts';
import type { TestServer } from './loopback-server.ts';

export interface GitServer extends TestServer {
  /** The one password that it accepts. */
  token: string;
  /** While `down` it drops every connection, and while `stuck` it never answers. */
  state: 'up' | 'down' | 'stuck';
  /** Each request's `user:password`, or an empty string. */
  logins: string[];
}

async function runBackend(root: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname, search } = new URL(request.url ?? '', 'http://localhost');
  const env = {
    ...process.env,
    ...PLAIN_GIT,
    GIT_PROJECT_ROOT: root,
    GIT_HTTP_EXPORT_ALL: '1',
    REMOTE_USER: 'tester',
    REQUEST_METHOD: request.method,
    PATH_INFO: pathname,
    QUERY_STRING: search.slice(1),
    CONTENT_TYPE: request.headers['content-type'],
    HTTP_CONTENT_ENCODING: request.headers['content-encoding'],
    GIT_PROTOCOL: request.headers['git-protocol']?.toString(),
  };
  const backend = spawn('git', ['http-backend'], { env, stdio: ['pipe', 'pipe', 'ignore'] });
  request.pipe(backend.stdin.on('error', () => undefined));
  const output = await buffer(backend.stdout);
  const end = output.indexOf('\r\n\r\n');
  const lines = output.subarray(0, end).toString().split('\r\n');
  const { Status = '200', ...headers } = Object.fromEntries(lines.map((line) => line.split(': ') as [string, string]));
  response.writeHead(parseInt(Status), headers).end(output.subarray(end + 4));
}

/** Serves the bare repositories in `root` on loopback through `git http-backend`, behind Basic authentication. */
export async function startGitServer(root: string, token: string): Promise<GitServer> {
  const server = createServer((request, response) => {
    const login = Buffer.from(request.headers.authorization?.replace('Basic ', '') ?? '', 'base64').toString();
    served.logins.push(login);
    if (served.state === 'down') response.destroy();
    if (served.state !== 'up') return;
    if (login.slice(login.indexOf(':') + 1) === served.token)
      runBackend(root, request, response).catch(() => response.destroy());
    else response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="git"' }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const served: GitServer = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    token,
    state: 'up',
    logins: [],
    close: () => server.close().closeAllConnections(),
  };
  return served;
}

// A stand-in for an MCP server on Streamable HTTP, with sessions that a test can end.
import { randomUUID } from 'node:crypto';
import { startTestServer, type TestServer } from './loopback-server.ts';

interface RpcRequest {
  id?: number;
  method: string;
  params?: { cursor?: string; name?: string; protocolVersion?: string };
}

export interface McpStandIn extends TestServer {
  sessions: Set<string>;
  /** The methods of the messages that it has taken. */
  methods: string[];
  /** What a request in an unknown session gets. The protocol says 404, and many servers send 400. */
  lostStatus: number;
}

/** Lists one tool a page, and answers a call with the tool's name. Without tools, it lacks the capability. */
export async function startMcpServer(tools?: object[]): Promise<McpStandIn> {
  const answerTo = ({ method, params = {} }: RpcRequest): object => {
    const { protocolVersion, cursor = '0', name } = params;
    const [capabilities, serverInfo] = [tools ? { tools: {} } : {}, { name: 'stand-in', version: '1' }];
    if (method === 'initialize') return { result: { protocolVersion, capabilities, serverInfo } };
    if (!tools) return { error: { code: -32601, message: 'Method not found' } };
    if (method === 'tools/call') return { result: { content: [{ type: 'text', text: `Ran ${name}` }] } };
    const next = Number(cursor) + 1;
    return {
      result: { tools: tools.slice(next - 1, next), nextCursor: next < tools.length ? String(next) : undefined },
    };
  };
  const server = await startTestServer(({ method, headers }, body, response) => {
    if (method === 'GET') return response.writeHead(405).end();
    const given = headers['mcp-session-id']?.toString();
    if (given !== undefined && !standIn.sessions.has(given)) return response.writeHead(standIn.lostStatus).end();
    const session = given ?? randomUUID();
    if (method === 'DELETE') {
      standIn.sessions.delete(session);
      return response.end();
    }
    const request = JSON.parse(body) as RpcRequest;
    standIn.sessions.add(session);
    standIn.methods.push(request.method);
    if (request.id === undefined) return response.writeHead(202).end();
    response.writeHead(200, { 'content-type': 'application/json', 'mcp-session-id': session });
    return response.end(JSON.stringify({ jsonrpc: '2.0', id: request.id, ...answerTo(request) }));
  });
  const standIn: McpStandIn = { ...server, sessions: new Set(), methods: [], lostStatus: 404 };
  return standIn;
}

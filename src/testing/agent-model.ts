// A stand-in for a model's provider. It speaks the streaming formats of OpenAI and Anthropic, from a script.
import type { ServerResponse } from 'node:http';
import { startTestServer, type TestServer } from './loopback-server.ts';

export interface ScriptedReply {
  text?: string;
  /** Arguments that are a string are sent as they are, so they can be malformed. */
  calls?: [name: string, input: unknown][];
  /** Answers with this error instead. */
  status?: number;
  headers?: Record<string, string>;
  /** The body of that error, where it is not the usual one. */
  body?: object | string;
  /** Sent after the text and the calls, in place of the stream's ending. */
  streamError?: object;
  /** In the provider's own words. */
  finishReason?: string;
  /** These two exist only in the OpenAI format. The signature is Gemini's, on each call. */
  reasoning?: string;
  signature?: string;
  /** Instead of finishing: ends the response, drops the connection, or stays silent. */
  breaks?: 'end' | 'drop' | 'hang';
  inputTokens?: number;
}

export interface ModelCall {
  path: string;
  key: string | undefined;

  body: { messages: { role: string; content: unknown }[]; tools?: { name?: string; function?: { name: string } }[] };
}

export interface ModelServer extends TestServer {
  /** The replies still to give, or functions that make them. */
  script: (ScriptedReply | ((call: ModelCall) => ScriptedReply))[];
  calls: ModelCall[];
  /** Everything in the latest request, as one text. */
  heard(): string;
  offered(index?: number): string[];
}

const pieces = (text = ''): string[] => text.match(/[^]{1,7}/gu) ?? [];
const argumentsOf = (input: unknown): string => (typeof input === 'string' ? input : JSON.stringify(input));

function openAiEvents(reply: ScriptedReply): string[] {
  const { text, calls = [], breaks, inputTokens, streamError, finishReason, reasoning, signature } = reply;
  const signed = signature ? { extra_content: { google: { thought_signature: signature } } } : {};
  const frame = { id: 'chatcmpl-1', object: 'chat.completion.chunk', created: 1, model: 'small' };
  const chunk = (delta: object, reason: string | null = null): object => ({
    ...frame,
    choices: [{ index: 0, delta, finish_reason: reason }],
  });
  const usage = inputTokens
    ? [{ ...frame, choices: [], usage: { prompt_tokens: inputTokens, completion_tokens: 10 } }]
    : [];
  const body = [
    chunk({ role: 'assistant', content: '' }),
    ...pieces(reasoning).map((piece) => chunk({ reasoning_content: piece })),
    ...pieces(text).map((content) => chunk({ content })),
    ...calls.flatMap(([name, input], index) => [
      chunk({
        tool_calls: [{ index, id: `call_${index}`, type: 'function', function: { name, arguments: '' }, ...signed }],
      }),
      ...pieces(argumentsOf(input)).map((piece) => chunk({ tool_calls: [{ index, function: { arguments: piece } }] })),
    ]),
  ];
  const last = streamError
    ? { error: streamError }
    : chunk({}, finishReason ?? (calls.length > 0 ? 'tool_calls' : 'stop'));
  const ending = breaks ? [] : [last, ...usage];
  return [
    ...[...body, ...ending].map((event) => `data: ${JSON.stringify(event)}\n\n`),
    breaks ? '' : 'data: [DONE]\n\n',
  ];
}

function anthropicEvents(reply: ScriptedReply): string[] {
  const { text, calls = [], breaks, inputTokens = 0, streamError, finishReason } = reply;
  const block = (index: number, start: object, deltas: object[]): { type: string }[] => [
    { type: 'content_block_start', ...{ index, content_block: start } },
    ...deltas.map((delta) => ({ type: 'content_block_delta', index, delta })),
    { type: 'content_block_stop', ...{ index } },
  ];
  const message = { id: 'msg_1', type: 'message', role: 'assistant', model: 'small', content: [] };
  const stop = { stop_reason: finishReason ?? (calls.length > 0 ? 'tool_use' : 'end_turn'), stop_sequence: null };
  const ending = streamError
    ? [{ type: 'error', error: streamError }]
    : [{ type: 'message_delta', delta: stop, usage: { output_tokens: 10 } }, { type: 'message_stop' }];
  const events = [
    { type: 'message_start', message: { ...message, usage: { input_tokens: inputTokens, output_tokens: 1 } } },
    { type: 'ping' },
    ...block(
      0,
      { type: 'text', text: '' },
      pieces(text).map((piece) => ({ type: 'text_delta', text: piece })),
    ),
    ...calls.flatMap(([name, input], index) =>
      block(
        index + 1,
        { type: 'tool_use', id: `toolu_${index}`, name, input: {} },
        pieces(argumentsOf(input)).map((piece) => ({ type: 'input_json_delta', partial_json: piece })),
      ),
    ),
    ...(breaks ? [] : ending),
  ];
  return events.map((event) => `event: ${event.type}\ndata: ${JSON.stringify(event)}\n\n`);
}

function sendJson(response: ServerResponse, status: number, value: object | string, headers = {}): void {
  const body = typeof value === 'string' ? value : JSON.stringify(value);
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(body);
}

function answer(response: ServerResponse, reply: ScriptedReply, { path, key }: ModelCall): void {
  if (reply.status) {
    const error = { type: 'api_error', message: `Scripted failure for ${key}` };
    return sendJson(response, reply.status, reply.body ?? { type: 'error', error }, reply.headers);
  }
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  for (const event of path.endsWith('/messages') ? anthropicEvents(reply) : openAiEvents(reply)) response.write(event);
  if (reply.breaks === 'drop') response.write('\n', () => response.destroy());
  else if (reply.breaks !== 'hang') response.end();
}

const textsIn = (value: unknown): string[] =>
  typeof value === 'object' && value !== null ? Object.values(value).flatMap(textsIn) : [String(value)];

export async function startModelServer(): Promise<ModelServer> {
  const script: ModelServer['script'] = [];
  const calls: ModelCall[] = [];
  const server = await startTestServer(({ url: path = '', headers }, text, response) => {
    if (path.includes('/models'))
      return sendJson(response, 200, { data: [{ id: 'small' }, { id: 'large', context_length: 200_000 }] });
    if (path.endsWith('/embeddings')) {
      const { input } = JSON.parse(text) as { input: string[] };
      return sendJson(response, 200, { data: input.map((value, index) => ({ index, embedding: [value.length, 1] })) });
    }
    const key = headers.authorization?.replace('Bearer ', '') ?? (headers['x-api-key'] as string | undefined);
    const call = { path, key, body: JSON.parse(text) as ModelCall['body'] };
    calls.push(call);
    const next = script.shift() ?? { status: 400 };
    answer(response, typeof next === 'function' ? next(call) : next, call);
  });
  return {
    ...server,
    url: `${server.url}/v1`,
    script,
    calls,
    heard: () => textsIn(calls.at(-1)?.body).join('\n'),
    offered: (index = -1) => calls.at(index)?.body.tools?.map((tool) => tool.name ?? tool.function?.name ?? '') ?? [],
  };
}

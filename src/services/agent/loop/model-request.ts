// Turns a prompt into what a provider takes, and measures it.
import type { AssistantMessage, Message, ToolMessage, UserMessage } from '../../../contracts/agent-messages.ts';
import { estimateTokens, type ContextParts } from '../../../domain/agent/tokens.ts';
import type { ModelEndpoint } from '../providers/endpoint.ts';
import type { ModelRequest } from '../providers/language-model.ts';
import { describeTextTools, writeTextCall, writeTextResult } from '../providers/text-calls.ts';
import { parseArguments } from '../tools/perform-call.ts';
import type { Prompt, SignedCall } from './turn.ts';

type ModelMessage = ModelRequest['prompt'][number];
type Part = Extract<ModelMessage, { role: 'assistant' }>['content'][number];

const IMAGE_TOKENS = 1200;
/** What a message's role and punctuation take. */
const FRAME_TOKENS = 4;

const said = (text: string): { type: 'text'; text: string }[] => (text.trim() === '' ? [] : [{ type: 'text', text }]);
const fromUser = (text: string): ModelMessage => ({ role: 'user', content: said(text) });

export function userText({ text, attachments, isAlarm }: UserMessage): string {
  const notes = attachments.flatMap((it) =>
    it.kind === 'note' ? `<attached_note>\n${it.text}\n</attached_note>` : [],
  );
  return [...notes, isAlarm ? `An alarm that you set has rung: ${text}` : text].join('\n\n');
}

function userMessage(message: UserMessage): ModelMessage {
  const images = message.attachments
    .filter((attachment) => attachment.kind === 'image')
    .map(({ mediaType, base64 }) => ({
      type: 'file' as const,
      mediaType,
      data: { type: 'data' as const, data: base64 },
    }));
  return { role: 'user', content: [...images, ...said(userText(message))] };
}

/** Providers refuse a history with arguments that are not JSON. The call's result says what was wrong with them. */
export function argumentsOf({ input }: ToolMessage): object {
  try {
    return parseArguments(input);
  } catch {
    return {};
  }
}

/** DeepSeek wants the field on every reply of a conversation with tools, even on one that had no reasoning. */
function assistantMessage(
  { text, reasoning }: AssistantMessage,
  keepsReasoning: boolean,
  uses: Part[] = [],
): ModelMessage {
  const content = [...said(text), ...uses];
  if (!keepsReasoning) return { role: 'assistant', content };
  return reasoning
    ? { role: 'assistant', content: [{ type: 'reasoning', text: reasoning }, ...content] }
    : { role: 'assistant', content, providerOptions: { openaiCompatible: { reasoning_content: '' } } };
}

function nativeRound(reply: AssistantMessage, calls: SignedCall[], keepsReasoning: boolean): ModelMessage[] {
  const named = ({ callId, name }: ToolMessage): { toolCallId: string; toolName: string } => ({
    toolCallId: callId,
    toolName: name.replace(/[^\w-]/g, '-').slice(0, 64) || 'unnamed',
  });
  const uses = calls.map((call) => ({
    type: 'tool-call' as const,
    ...named(call),
    input: argumentsOf(call),
    providerOptions: { google: { thoughtSignature: call.signature } },
  }));
  const results = calls.map((call) => ({
    type: 'tool-result' as const,
    ...named(call),
    output: { type: call.state === 'done' ? ('text' as const) : ('error-text' as const), value: call.text },
  }));
  return [assistantMessage(reply, keepsReasoning, uses), { role: 'tool', content: results }];
}

const textRound = ({ text }: AssistantMessage, calls: ToolMessage[]): ModelMessage[] => [
  {
    role: 'assistant',
    content: said([text, ...calls.map(({ name, input }) => writeTextCall(name, input))].join('\n')),
  },
  fromUser(calls.map(({ name, state, text: result }) => writeTextResult(name, state, result)).join('\n')),
];

export function toRequest({ system, messages, tools }: Prompt, { model, provider }: ModelEndpoint): ModelRequest {
  const isNative = model.toolCalls === 'native' && tools.length > 0;
  // Anthropic ties its reasoning to all that came before it, which compaction and pinned notes change.
  const keepsReasoning =
    isNative && provider.kind !== 'anthropic' && messages.some((it) => it.role === 'assistant' && it.reasoning);
  const calls = Map.groupBy(
    messages.filter((message) => message.role === 'tool'),
    ({ round }) => round,
  );
  const convert = (message: Message): ModelMessage[] => {
    if (message.role === 'user') return [userMessage(message)];
    if (message.role === 'summary')
      return [
        fromUser(message.text ? `A summary of what came before:\n${message.text}` : '[Earlier messages are left out.]'),
      ];
    if (message.role !== 'assistant') return [];
    const own = calls.get(message.round);
    if (own) return isNative ? nativeRound(message, own, keepsReasoning) : textRound(message, own);
    return message.text.trim() === '' ? [] : [assistantMessage(message, keepsReasoning)];
  };
  const guide = isNative || tools.length === 0 ? [] : [describeTextTools(tools)];
  const offered = tools.map(({ name, description, inputSchema }) => ({
    type: 'function' as const,
    name,
    description,
    inputSchema,
  }));
  return {
    prompt: [{ role: 'system', content: [...system, ...guide].join('\n\n') }, ...messages.flatMap(convert)],
    tools: isNative ? offered : undefined,
  };
}

export function measure({ system, messages, tools }: Prompt): ContextParts {
  const parts = { system: estimateTokens(system.join('\n\n')), tools: 0, user: 0, assistant: 0, results: 0 };
  for (const { name, description, inputSchema } of tools)
    parts.tools += estimateTokens(name + description + JSON.stringify(inputSchema));
  for (const message of messages) {
    const size = FRAME_TOKENS + estimateTokens(message.role === 'user' ? userText(message) : message.text);
    if (message.role === 'user')
      parts.user += size + IMAGE_TOKENS * message.attachments.filter(({ kind }) => kind === 'image').length;
    else if (message.role === 'tool') {
      parts.assistant += estimateTokens(message.name + message.input);
      parts.results += size;
    } else parts[message.role === 'summary' ? 'system' : 'assistant'] += size;
  }
  return parts;
}

// Tool calls written as text, for models that have no native ones.
import JSON5 from 'json5';

export interface TextCall {
  name: string;
  input: string;
  /** Calls with one number run at once. */
  batch: number;
}

const CLOSE = '</tool_use>';
/** Code comes first, since a call that is only quoted is not made. */
const TOKEN = /```[^]*?(?:```|$)|`[^`\n]*`|<(\/?)parallel_tool_calls\s*>|<tool_use\s+name\s*=\s*["']([^"']*)["']\s*>/g;
const OPENINGS = ['<tool_use name="', '<parallel_tool_calls>'];

function parses(input: string): boolean {
  try {
    JSON5.parse(input);
    return true;
  } catch {
    return false;
  }
}

/** Where a call's arguments end. They may themselves hold the closing tag, in a string. */
function endOfArguments(text: string, start: number): number {
  const first = text.indexOf(CLOSE, start);
  for (let end = first, tries = 0; end >= 0 && tries < 10; end = text.indexOf(CLOSE, end + 1), tries++) {
    if (parses(text.slice(start, end))) return end;
  }
  return first < 0 ? text.length : first;
}

/** Parts a reply into what it says and the calls that it makes. */
export function readTextCalls(reply: string): { text: string; calls: TextCall[] } {
  const pattern = new RegExp(TOKEN);
  const calls: TextCall[] = [];
  let [text, position, batch, isParallel] = ['', 0, 0, false];
  for (let match = pattern.exec(reply); match; match = pattern.exec(reply)) {
    const [, slash, name] = match;
    if (slash === undefined && name === undefined) continue;
    text += reply.slice(position, match.index);
    if (name === undefined) [isParallel, batch] = [slash === '', batch + 1];
    else {
      const end = endOfArguments(reply, pattern.lastIndex);
      calls.push({ name, input: reply.slice(pattern.lastIndex, end).trim(), batch: isParallel ? batch : ++batch });
      pattern.lastIndex = Math.min(end + CLOSE.length, reply.length);
    }
    position = pattern.lastIndex;
  }
  return { text: (text + reply.slice(position)).trimEnd(), calls };
}

/** What can be shown of a reply that is still arriving: its end may be the start of a call. */
export function textSoFar(reply: string): string {
  const { text } = readTextCalls(reply);
  const start = text.lastIndexOf('<');
  const tail = text.slice(start);
  const mayBeCall =
    start >= 0 && OPENINGS.some((tag) => tag.startsWith(tail) || (tail.startsWith(tag) && !tail.includes('>')));
  return mayBeCall ? text.slice(0, start).trimEnd() : text;
}

export const writeTextCall = (name: string, input: string): string => `<tool_use name="${name}">${input}${CLOSE}`;

export const writeTextResult = (name: string, state: string, result: string): string =>
  `<tool_result name="${name}" state="${state}">\n${result.replaceAll('</tool_result', '<\\/tool_result')}\n</tool_result>`;

export const describeTextTools = (tools: { name: string; description: string; inputSchema: object }[]): string =>
  [
    `To use a tool, write ${writeTextCall('NAME', '{"argument": "value"}')}, outside any code block, and end your ` +
      'reply. Calls inside <parallel_tool_calls></parallel_tool_calls> run at once. Results come in the next message.',
    ...tools.map(({ name, description, inputSchema }) => `${name}: ${description}\n${JSON.stringify(inputSchema)}`),
  ].join('\n\n');

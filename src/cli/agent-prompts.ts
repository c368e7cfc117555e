import { createInterface } from 'node:readline/promises';
import type { Answer, Question, ToolMessage } from '../contracts/agent-messages.ts';
import type { NoteEdit } from '../contracts/agent-worker.ts';
import { fieldOf } from '../domain/fields.ts';
import { alignTexts, differingFields } from '../domain/side-by-side.ts';

/** A model's text must not move the cursor, or it could hide what the user is asked to approve. */
export const printable = (text: string): string =>
  text.replace(/(?![\n\t])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');

function diffOf({ before, after }: NoteEdit): string[] {
  const fields = differingFields(before, after).flatMap((name) =>
    [before, after].flatMap((note, side) =>
      fieldOf(note, name) === undefined ? [] : `${side === 0 ? '-' : '+'} ${name}: ${fieldOf(note, name)}`,
    ),
  );
  const lines = alignTexts(before?.text ?? '', after?.text ?? '')
    .filter(({ isSame }) => !isSame)
    .flatMap(({ left, right }) => [...left.map((line) => `- ${line}`), ...right.map((line) => `+ ${line}`)]);
  return [`--- ${before?.title ?? '(new)'}`, `+++ ${after?.title ?? '(deleted)'}`, ...fields, ...lines];
}

async function readLine(lines: string[], prompt: string, signal: AbortSignal): Promise<string> {
  process.stderr.write(`${printable(lines.join('\n'))}\n`);
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  try {
    return (await terminal.question(prompt, { signal })).trim();
  } finally {
    terminal.close();
  }
}

async function askQuestion({ question, options, kind }: Question, signal: AbortSignal): Promise<Answer> {
  const lines = [question, ...options.map((option, index) => `  ${index + 1}. ${option}`)];
  const line = await readLine(lines, kind === 'multiple' ? 'Numbers, or your own words: ' : '> ', signal);
  const chosen = line.split(/[\s,]+/).map((word) => options[Number(word) - 1]);
  if (line === '') return { type: 'deny', reason: '' };
  return { type: 'reply', values: chosen.every((option) => option !== undefined) ? chosen : [line] };
}

/** With no terminal there is nobody to ask, so a call that needs approval is denied unless `--yes` was given. */
export async function answerInTerminal(message: ToolMessage, isYes: boolean, signal: AbortSignal): Promise<Answer> {
  const { name, input, question, preview, state } = message;
  const isAttended = process.stdin.isTTY && process.stderr.isTTY;
  if (state === 'question' && question)
    return isAttended
      ? askQuestion(question, signal)
      : { type: 'deny', reason: 'Nobody is there. Use your judgement.' };
  if (isYes) return { type: 'approve' };
  if (!isAttended) return { type: 'deny', reason: 'It needs approval, which --yes gives.' };
  const warning = preview?.isCode ? ['This note could run as code.'] : [];
  const line = await readLine(
    [...(preview?.edits.flatMap(diffOf) ?? [input]), ...warning],
    `Allow ${name}? [y/N] `,
    signal,
  );
  return /^y(es)?$/i.test(line) ? { type: 'approve' } : { type: 'deny', reason: '' };
}

import type { Command } from 'commander';
import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import english from '../../localization/en/transfer.json' with { type: 'json' };
import type { JobNews, PublishReport } from '../contracts/transfer.ts';
import type { JobSource } from '../contracts/transfer-worker.ts';
import { RockpoolError, wordError } from '../domain/errors.ts';
import { appStateFolderOf, linkedWikiAt } from '../services/store/linked-sub-wikis.ts';
import type { JobContext } from '../services/transfer/job-thread.ts';
import { decodeText } from '../storage/decode-text.ts';
import { placesFor, tell, toStandardError } from './terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const FINDINGS = { key: 'looks like a key', path: 'looks like a local path', privateLink: 'links to a private note' };

export const hasTerminal = (): boolean => process.stdin.isTTY === true && process.stderr.isTTY === true;
export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function clearProgress(): void {
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
}

function show(news: JobNews): void {
  clearProgress();
  if (news.type === 'warning') return tell(wordError(news.warning));
  const { stage, done, total } = news.progress;
  if (process.stderr.isTTY) process.stderr.write(`rockpool: ${stage}${total > 0 ? ` ${done}/${total}` : '…'}`);
}

/** Runs a job with its progress on the terminal. Ctrl+C cancels it, and lets it clean up. */
export async function inTerminal<T>(command: Command, run: (context: JobContext) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const cancel = (): void => controller.abort();
  for (const signal of SIGNALS) process.on(signal, cancel);
  try {
    return await run({ places: placesFor(command), signal: controller.signal, log: toStandardError.log, onNews: show });
  } finally {
    for (const signal of SIGNALS) process.off(signal, cancel);
    clearProgress();
  }
}

/** A wiki folder, with the sub-wikis that the app has linked to it. */
export function sourceAt({ places }: JobContext, path: string): JobSource {
  const { folder, subWikis } = linkedWikiAt(places, path);
  return { folder, subWikis, cacheFolder: places.cache, appStateFolder: appStateFolderOf(places, folder) };
}

export async function ask(question: string, { isSecret = false } = {}): Promise<string> {
  if (isSecret) process.stderr.write(question);
  const output = isSecret ? new Writable({ write: (_chunk, _encoding, done) => done() }) : process.stderr;
  const lines = createInterface({ input: process.stdin, output, terminal: true });
  try {
    return await new Promise<string>((resolve, reject) => {
      const cancel = (): void => reject(new RockpoolError('cancelled'));
      lines.on('close', cancel).question(question).then(resolve, cancel);
    });
  } finally {
    lines.close();
    if (isSecret) process.stderr.write('\n');
  }
}

/** The first line of standard input. At a terminal it is asked for, and not shown. */
export async function readPassword(): Promise<string> {
  const text = process.stdin.isTTY
    ? await ask('Password: ', { isSecret: true })
    : decodeText(await buffer(process.stdin), 'Standard input');
  const [password] = text.split(/\r?\n/);
  if (!password) throw new RockpoolError('password-empty');
  return password;
}

export function describeReport(report: PublishReport): string {
  // A title must not be able to move the cursor and hide a line of the report.
  const section = (heading: string, lines: string[]): string[] =>
    lines.length === 0
      ? []
      : [`${heading} (${lines.length}):`, ...lines.map((line) => `  ${line.replace(/\p{Cc}/gu, ' ')}`)];
  const some = (titles: string[]): string =>
    titles.slice(0, 3).join(', ') + (titles.length > 3 ? ` and ${titles.length - 3} more` : '');
  return [
    ...section('Notes that will be public', report.titles),
    ...section('Attachments that will be public', report.attachments),
    ...section(
      'Also in the interactive copy',
      report.supporting.map(({ title, reason }) => `${title}: ${english.publish.copy[reason]}`),
    ),
    ...section(
      english.publish.copy.leftOut,
      report.leftOut.map(
        ({ title, reason, plugin = '' }) =>
          `${title}: ${english.publish.copy[reason].replace('{{plugin}}', () => plugin)}`,
      ),
    ),
    ...section(
      'Not selected, but transcluded',
      report.transcluded.map(({ title, into, fields }) => `${title}: ${some(fields)} (in ${some(into)})`),
    ),
    ...section(
      english.publish.keptOut,
      report.keptOut.map(
        ({ title, reason, detail }) =>
          `${title}: ${english.publish.reasons[reason].replace('{{detail}}', () => detail)}`,
      ),
    ),
    ...section(
      'Check these',
      report.findings.map(({ title, kind, excerpt }) => `${title}: ${FINDINGS[kind]}: ${excerpt}`),
    ),
    `Kept out as private, a draft or a sub-wiki’s: ${counted(report.withheld, 'note')}.`,
  ].join('\n');
}

import { RockpoolError } from '../../domain/errors.ts';
import { formatTitleList } from '../../domain/title-list.ts';
import type { WikiServices } from './wiki-thread.ts';

const LONGEST_TITLE = 80;

/** The present moment as TiddlyWiki writes it in `created` and `modified`. */
export const tiddlerDate = (): string => new Date().toISOString().replace(/\D/g, '');

/** The first line becomes the title. If it cannot be one as it stands, it also stays in the text. */
export function splitCapture(captured: string): { title: string; text: string } {
  const [first = '', ...rest] = captured.trim().split(/\r?\n/);
  const plain = first
    .replace(/^\$:\//, '')
    .replace(/[|[\]{}\s\p{Cc}]+/gu, ' ')
    .trim();
  const characters = [...plain];
  const title = characters.length > LONGEST_TITLE ? `${characters.slice(0, LONGEST_TITLE).join('').trim()}…` : plain;
  return { title: title || tiddlerDate(), text: title === first.trim() ? rest.join('\n').trim() : captured.trim() };
}

/** Makes a new note of some text, under a title that is free. Gives that title. */
export async function captureNote(wiki: WikiServices, captured: string, tag: string): Promise<string> {
  const { title: wanted, text } = splitCapture(captured);
  let title = wanted;
  for (let number = 2; await wiki.notes.get(title); number++) title = `${wanted} ${number}`;
  const now = tiddlerDate();
  const fields = { title, text, created: now, modified: now, ...(tag && { tags: formatTitleList([tag]) }) };
  const [result] = await wiki.notes.apply([{ title, fields, base: null }], 'capture');
  if (result?.state === 'refused' && result.error) throw RockpoolError.from(result.error);
  return title;
}

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { filesUnder } from './files.ts';

/** A PNG of one pixel. */
export const PIXEL = 'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==';

const ADDRESSES = {
  '.html': /<(?:a|link|img|audio|video|source)\b[^<>]*? (?:href|src)="([^"]*)"/g,
  '.md': /(?<!\\)\]\(([^\s()]+)\)/g,
  '.txt': /(?<!\\)\]\(([^\s()]+)\)/g,
  '.xml': /(?:<loc>|href=")([^"<]+)/g,
};
const CODE = /^[ >]*(`{3,})[^`\n]*\n[^]*?^[ >]*\1$|(?<![\\`])(`+)(?!`).*?(?<!`)\2(?!`)/gm;

/** Follows every address in a published site that stays inside it, and gives those that lead nowhere. */
export function checkLinks(site: string): { checked: number; broken: string[] } {
  const texts = new Map<string, string>();
  const read = (path: string): string => texts.get(path) ?? texts.set(path, readFileSync(path, 'utf8')).get(path) ?? '';
  const broken: string[] = [];
  let checked = 0;
  for (const name of filesUnder(site).filter((file) => file !== 'wiki.html' && !file.startsWith('files/'))) {
    const [extension, pattern] = Object.entries(ADDRESSES).find(([end]) => name.endsWith(end)) ?? [];
    if (!pattern) continue;
    const text = read(join(site, name));
    const prose = extension === '.md' || extension === '.txt' ? text.replace(CODE, '') : text;
    for (const [, address = ''] of prose.matchAll(pattern)) {
      if (/^([a-z]+:|\/\/)/i.test(address)) continue;
      checked++;
      const url = new URL(address.replaceAll('&amp;', '&'), pathToFileURL(join(site, name)));
      const path = fileURLToPath(url);
      const id = path.endsWith('index.html') ? decodeURIComponent(url.hash.slice(1)) : '';
      const isThere = path.startsWith(site) && existsSync(path) && (id === '' || read(path).includes(` id="${id}"`));
      if (!isThere) broken.push(`${name}: ${address}`);
    }
  }
  return { checked, broken };
}

/** Every file of a site as one text, for looking whether something is anywhere in it. */
export const wholeSite = (site: string): string =>
  filesUnder(site)
    .map((name) => `${name}\n${readFileSync(join(site, name), 'utf8')}`)
    .join('\n');

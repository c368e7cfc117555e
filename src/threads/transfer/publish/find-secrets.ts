import type { Finding } from '../../../contracts/transfer.ts';
import type { Fields } from '../../../domain/fields.ts';

const KEYS = new RegExp(
  [
    '-----BEGIN [A-Z ]{0,20}PRIVATE KEY',
    '\\b(?:sk|rk)[-_](?=[\\w-]{0,200}\\d)[\\w-]{20,200}',
    '\\b(?:gh[pousr]_|github_pat_|glpat-|npm_|hf_|xox[abeprs]-|AIza)[\\w-]{20,200}',
    '\\b(?:AKIA|ASIA)[A-Z\\d]{16}\\b',
    '\\beyJ[\\w-]{10,2000}\\.eyJ[\\w-]{10,4000}\\.[\\w-]{10,}',
    '\\bBearer (?=[\\w.~+/-]{0,200}\\d)[\\w.~+/-]{20,200}',
    '(?<=://[^\\s/:@"<]{1,100}:)[^\\s/@"<]{6,200}(?=@)',
  ].join('|'),
  'g',
);
const ASSIGNED =
  /(?:api[ _-]?key|access[ _-]?key|secret|token|passw(?:or)?d)(?:\\?"|&quot;|')? ?[:=] ?(?:\\?"|&quot;|')?((?=[\w+/!@#$%-]{0,200}\d)[\w+/!@#$%-]{8,200})/gi;
const PATHS =
  /(?:(?<![\w./:-])(?:\/(?:home|Users|Volumes|mnt|media|root)|~)\/|\bfile:\/\/|\b[A-Z]:(?:\\|\/Users\/)|(?<![\w\\])\\\\[A-Za-z][\w-]{1,60}\\(?=\w))[^\s"'<>&`)]{2,120}/g;
/** Titles of settings whose whole text is a secret. */
const SECRET_TITLE = /^\$:\/.*(api-?key|secret|token|password)[^/]*$/i;
const MOST_PER_NOTE = 5;

const masked = (key: string): string =>
  key.startsWith('-----') ? key : `${key.slice(0, Math.min(6, key.length >> 2))}…`;

/** What in a text looks like a key, a password or a path on the writer's computer. */
export function findSecrets(title: string, text: string): Finding[] {
  const keys = [...text.matchAll(KEYS).map(([key]) => key), ...text.matchAll(ASSIGNED).map(([, key = '']) => key)];
  const paths = [...text.matchAll(PATHS).map(([path]) => path.replace(/\\\\(?<!^..)/g, '\\'))];
  const findings = (kind: Finding['kind'], excerpts: string[]): Finding[] =>
    [...new Set(excerpts)].slice(0, MOST_PER_NOTE).map((excerpt) => ({ title, kind, excerpt }));
  return [...findings('key', keys.map(masked)), ...findings('path', paths)];
}

export const findSecretSetting = (title: string, text: string): Finding[] =>
  SECRET_TITLE.test(title) && /^\S{8,}$/.test(text.trim())
    ? [{ title, kind: 'key', excerpt: masked(text.trim()) }]
    : [];

/** Whether a note that nobody selected had better stay out for what it seems to hold. */
export const holdsKey = ({ title, text = '' }: Fields): boolean =>
  findSecretSetting(title, text).length > 0 || findSecrets(title, text).some(({ kind }) => kind === 'key');

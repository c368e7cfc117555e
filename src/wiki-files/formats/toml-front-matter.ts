// The top-level keys of TOML front matter, as Hugo and Zola write it. Tables give no fields, and are kept.
import { parse } from 'yaml';
import { toFields } from '../../domain/fields.ts';
import { formatTitleList, parseTitleList } from '../../domain/title-list.ts';
import { DATE_FIELDS } from './date-fields.ts';
import { fieldName, fieldValue, keyFor, LIST_FIELDS, spellValue, type FrontMatter } from './front-matter.ts';

const STRING = String.raw`"""[^]*?"""|'''[^]*?'''|"(?:[^"\\\n]|\\.)*"|'[^'\n]*'`;
const ARRAY = String.raw`\[[^]*?\](?=[ \t]*(?:#.*)?\n(?!\s*\]))`;
const LINE = new RegExp(
  String.raw`(?<lead>[ \t]*(?<key>[\w.-]+|"[^"\n]*")[^\S\n]*=[^\S\n]*)(?<value>${STRING}|${ARRAY}|[^#\n]*[^#\s])(?<rest>[ \t]*(?:#.*)?\n)|[ \t]*(?:#.*)?\n`,
  'gy',
);

function valueOf(written: string): unknown {
  if (/^("""|''')/.test(written)) return written.slice(3, -3).replace(/^\n/, '');
  if (!/^["'[]/.test(written)) return written;
  // TOML's strings and arrays are YAML too.
  try {
    return parse(written, { schema: 'failsafe', logLevel: 'error' });
  } catch {
    return written;
  }
}

function spell(name: string, value: string, old = ''): string {
  const items = parseTitleList(value);
  if ((LIST_FIELDS.includes(name) || old.startsWith('[')) && formatTitleList(items) === value)
    return `[${items.map((item) => JSON.stringify(item)).join(', ')}]`;
  const spelt = spellValue(name, value);
  const isDate = DATE_FIELDS.includes(name) && spelt !== value;
  return isDate || (/^\w/.test(old) && /^(true|false|\d+)$/.test(value)) ? spelt : JSON.stringify(spelt);
}

/** Undefined for text that is not such TOML. */
export function readToml(toml: string): FrontMatter | undefined {
  const lines = [...toml.matchAll(LINE)].map(({ 0: text, groups: { key, lead = '', value = '', rest = '' } = {} }) => ({
    ...{ text, lead, value, rest },
    name: key && fieldName(key.replace(/^"|"$/g, '')),
  }));
  const tables = toml.slice(lines.reduce((length, { text }) => length + text.length, 0));
  if (!/^\s*(\[|$)/.test(tables) || (tables === '' && toml !== '' && !lines.some(({ name }) => name))) return undefined;
  return {
    fields: toFields(lines.flatMap(({ name, value }) => (name ? [[name, fieldValue(name, valueOf(value))]] : []))),
    change(changes) {
      const wanted = new Map(changes);
      const kept = lines.map(({ text, name, lead, value: old, rest }) => {
        if (!name || !wanted.has(name)) return text;
        const value = wanted.get(name);
        return value === undefined ? '' : lead + spell(name, value, old) + rest;
      });
      const added = changes.flatMap(([name, value]) => {
        if (value === undefined || lines.some((line) => line.name === name)) return [];
        return `${/^[\w-]+$/.test(name) ? keyFor(name) : JSON.stringify(name)} = ${spell(name, value)}\n`;
      });
      return kept.toSpliced(lines.findLastIndex(({ name }) => name) + 1, 0, ...added).join('') + tables;
    },
  };
}

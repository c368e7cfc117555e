import { mergeKeys } from './order.ts';
import { byVersion, either, onlyChange, type Piece, type SideName, type Versions } from './pieces.ts';

/** Each line under its key. A comment, an empty line or a key's second line is known by how many like it came before. */
function entriesOf(text: string): Map<string, string> {
  const [entries, counts] = [new Map<string, string>(), new Map<string, number>()];
  for (const line of text === '' ? [] : text.replace(/\n$/, '').split('\n')) {
    const name = line.startsWith('#') || !line.includes(':') ? `\n${line}` : line.slice(0, line.indexOf(':')).trim();
    counts.set(name, (counts.get(name) ?? 0) + 1);
    entries.set(`${counts.get(name)} ${name}`, line);
  }
  return entries;
}

const valueIn = (line: string): string => line.slice(line.indexOf(':') + 1).trim();

/** Merges lines of `key: value` by key. */
export function mergeDictionary(texts: Versions<string>, leader: SideName): Piece[] {
  const entries = byVersion((name) => entriesOf(texts[name]));
  const lines = mergeKeys(entries, leader, (a, b) => valueIn(a) === valueIn(b)).map((key): Piece => {
    const [base, mine, theirs] = [entries.base.get(key), entries.mine.get(key), entries.theirs.get(key)];
    if (mine === undefined || theirs === undefined) return mine ?? theirs ?? '';
    const only = onlyChange({ base, mine, theirs })?.value;
    if (only !== undefined) return only;
    if (valueIn(mine) === valueIn(theirs)) return { mine, theirs }[leader];
    const was = base === undefined ? undefined : valueIn(base);
    return valueIn(mine) === was ? theirs : valueIn(theirs) === was ? mine : either(mine, theirs);
  });
  const isEnded = onlyChange(byVersion((name) => texts[name].endsWith('\n')))?.value;
  return [...lines.flatMap((line, index) => (index > 0 ? ['\n', line] : [line])), isEnded ? '\n' : ''];
}

// The names that cloud drives give to the second version of a file that two devices changed.
import { extname } from 'node:path';

/**
 * How much a name proves. Only a drive writes a `sure` one. A `marked` one is a copy if its original is there. People
 * choose `likely` and `possible` names too, the latter far more often than drives do.
 */
export type Certainty = 'sure' | 'marked' | 'likely' | 'possible';

export interface CopyName {
  /** The name of the file that this one would be a copy of. */
  original: string;
  /** What was added to that name, without brackets and separators. */
  mark: string;
  certainty: Certainty;
}

const CONFLICT =
  /[ck]onfli[ck]?t|[çc]ak[ıi][şs]|конфл[иі]кт|競合|問題のある|冲突|衝突|충돌|ristiriit|ütköz|xung đột|ขัดแย้ง/iu;
/** A bracket that speaks of a conflict is a drive's if it also speaks of a copy, or has a date. */
const COPY_OR_DATE =
  /[ck][oó]p[iy]|копи|копі|コピー|副本|複本|사본|salinan|\d{4}-\d\d-\d\d|\d{8}|^conflicted( \d+)?$/iu;
/** Two names that differ in case or spelling alone are two notes, and not two versions of one. */
const CLASH_OF_NAMES = /(case|encoding|white ?space|tailcharacter|name) ?conflict/i;
const BRACKET = / ?[([（]((?:[^()[\]（）]|\([^()]*\))+)[)\]）](?=(?: ?[([（].*[)\]）])?(?: \d+)?$)/gu;

const ENDINGS: [RegExp, Certainty][] = [
  // Syncthing, ownCloud before 2.5, Synology, and Resilio.
  [/\.sync-conflict-\d{8}-\d{6}.*$/, 'sure'],
  [/_conflict-(?:.*-)?\d{8}-\d{6}.*$/, 'sure'],
  [/_[^_]+_\p{L}{3,}-\d\d-\d{4,6}-\d{4}_\w*Conflict(?:_\d+)?$/u, 'sure'],
  [/(?:\.conflict ?\d*)+$/i, 'marked'],
  // OneDrive adds the computer's name, which Windows makes like this unless the user picks one.
  [/-(?:DESKTOP|LAPTOP)-[A-Z\d]{7,8}(?:-\d+)?$/, 'marked'],
  // iCloud, Google Drive and MEGA count.
  [/ (?:[2-9]|[1-9]\d)$| ?\(\d\d?\)$/, 'likely'],
  [/ 1$| (?:- )?copy(?: \d+)?$/i, 'possible'],
];
/** What every mark has. It spares most names the rest. */
const MAY_BE_MARKED = /[-)\]）]|\d$|copy$|conflict/i;
const HOST = /^[A-Z][A-Z\d-]{2,}$|(?:^|[\s-])(?:pc|mac(?:book|mini)?|imac|laptop|desktop|surface|thinkpad)\b/;

function bracketed(stem: string): [at: number, certainty: Certainty][] {
  if (!CONFLICT.test(stem)) return [];
  return [...stem.matchAll(BRACKET)].flatMap(({ 0: whole, 1: inside = '', index }): [number, Certainty][] => {
    if (!CONFLICT.test(inside)) return [];
    if (COPY_OR_DATE.test(inside)) return [[index, 'sure']];
    return [[index, whole.endsWith(']') ? 'marked' : 'likely']];
  });
}

function hosted(stem: string): [at: number, certainty: Certainty][] {
  return [...stem.matchAll(/-(?=\p{L})/gu)].map(({ index }) => {
    const host = stem.slice(index + 1);
    return [index, HOST.test(host) || HOST.test(host.toLowerCase()) ? 'likely' : 'possible'];
  });
}

/**
 * What a file may be a copy of, the surest first. A drive puts its mark before the last extension, so that in the name of a
 * lone `.meta`, given here without that, it may follow the body's extension.
 */
export function copyNames(name: string, isLoneMeta = false): CopyName[] {
  return (isLoneMeta ? ['', extname(name)] : [extname(name)]).flatMap((extension) => {
    const stem = name.slice(0, name.length - extension.length);
    if (!MAY_BE_MARKED.test(stem)) return [];
    const endings = ENDINGS.map(([pattern, certainty]): [number, Certainty] => [stem.search(pattern), certainty]);
    return [...bracketed(stem), ...endings, ...hosted(stem)]
      .filter(([at]) => at > 0)
      .map(([at, certainty]): CopyName => {
        const mark = stem
          .slice(at)
          .replace(/[()[\]（）]/g, '')
          .replace(/^[\s._-]+/, '');
        const isClash = certainty === 'sure' && CLASH_OF_NAMES.test(mark);
        return { original: stem.slice(0, at) + extension, mark, certainty: isClash ? 'likely' : certainty };
      });
  });
}

export const speaksOfConflict = (mark: string): boolean => CONFLICT.test(mark);

const COPY =
  /(?<!\p{L})(?:[ck][oó]p(?:y|ie|ia|i|ija|ya|io)|duplicate|duplikat|dup|backup|bak|копия|копія|másolat|salinan|bản sao|αντίγραφο|עותק|نسخة)(?!\p{L})|コピー|副本|複本|拷贝|拷貝|复制|複製|사본|สำเนา/iu;

export const speaksOfCopy = (words: string): boolean => COPY.test(words);

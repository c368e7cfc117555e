// Reads a date in any spelling that can mean only one day.

/** A TiddlyWiki date, or why there is none. */
export type DateReading = { date: string } | { fault: 'ambiguous' | 'unreadable' };

const UNREADABLE = { fault: 'unreadable' } as const;
const AMBIGUOUS = { fault: 'ambiguous' } as const;
const LONGEST = 100;
const NAME_LANGUAGES = ['en', 'de', 'fr', 'es', 'it', 'pt', 'nl', 'sv', 'da', 'nb', 'pl', 'tr', 'ru', 'uk'];
/** Minutes ahead of UTC. A name that several zones share, such as CST, is not here. */
const ZONES: Record<string, number | undefined> = {
  ...{ z: 0, utc: 0, gmt: 0, cet: 60, cest: 120, jst: 540 },
  ...{ est: -300, edt: -240, mst: -420, mdt: -360, pst: -480, pdt: -420 },
};
const TIME = new RegExp(
  String.raw`(?:(?<=\d)t|(?<!\d))(?<hour>\d\d?)(?::(?<minute>\d\d)(?::(?<second>\d\d)(?:[.,](?<fraction>\d+))?)?|(?= ?[ap]\.?m\b))` +
    String.raw`(?: ?(?<half>[ap])\.?m\b\.?)? ?(?<zone>${Object.keys(ZONES).join('|')})?` +
    String.raw` ?(?:(?<sign>[+-])(?<zoneHours>\d\d?):?(?<zoneMinutes>\d\d)?)?(?![\p{L}\d])(?: \(.*\))?`,
  'u',
);
const FILLERS = /^(st|nd|rd|th|er|o|of|at|the|de|del|den|le|a|um|uhr|г|года|в|[年月日号년월일])$/;

const plain = (text: string): string => text.normalize('NFKD').replace(/\p{M}/gu, '').normalize().toLowerCase();
const wordsOf = (text: string): string[] => text.match(/\p{L}+/gu) ?? [];
export const toTiddlyDate = (date: Date): string => date.toISOString().replace(/\D/g, '');

let names: { months: Map<string, number>; weekdays: Set<string> } | undefined;

function learnNames(): NonNullable<typeof names> {
  const months = new Map([['sept', 9]]);
  const weekdays = new Set(['tues', 'thur', 'thurs']);
  for (const language of NAME_LANGUAGES) {
    for (const length of ['long', 'short'] as const) {
      const format = new Intl.DateTimeFormat(language, {
        day: 'numeric',
        month: length,
        weekday: length,
        timeZone: 'UTC',
      });
      // The first days of a year's months fall on every day of the week.
      for (let month = 1; month <= 12; month++) {
        for (const { type, value } of format.formatToParts(Date.UTC(2001, month - 1, 1))) {
          for (const word of wordsOf(plain(value))) {
            if (type === 'month') months.set(word, month);
            if (type === 'weekday') weekdays.add(word);
          }
        }
      }
    }
  }
  return { months, weekdays };
}

/** Midnight of a day that the calendar has. */
function dayAt(year: number, month: number, day: number): number[] {
  const date = new Date(Date.UTC(year, month - 1, day));
  const isReal = date.getUTCFullYear() === year && date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
  return isReal ? [date.getTime()] : [];
}

/** Every day that the text may mean. */
function daysOf(text: string): number[] {
  const words = wordsOf(text).filter((word) => !FILLERS.test(word));
  const { months, weekdays } = words.length > 0 ? (names ??= learnNames()) : {};
  // "mar" is a Tuesday as well as March, and the weekday comes first.
  const monthAt = words.findLastIndex((word) => months?.has(word));
  if (words.some((word, index) => index !== monthAt && !weekdays?.has(word))) return [];
  const month = months?.get(words[monthAt] ?? '');
  const numbers = text.match(/\d+/g) ?? [];
  const years = (digits = ''): number[] =>
    digits.length === 4
      ? [Number(digits)]
      : digits.length === 2
        ? [Number(digits) + (digits < '70' ? 2000 : 1900)]
        : [];
  const [first = 0, second = 0, third = 0] = numbers.map(Number);
  if (numbers.length === 2 && month !== undefined) {
    const yearLast = years(numbers[1]).flatMap((year) => dayAt(year, month, first));
    return yearLast.length > 0 ? yearLast : years(numbers[0]).flatMap((year) => dayAt(year, month, second));
  }
  if (numbers.length !== 3) return [];
  return [
    ...years(numbers[0]).flatMap((year) => dayAt(year, second, third)),
    ...years(numbers[2]).flatMap((year) => [...dayAt(year, second, first), ...dayAt(year, first, second)]),
  ];
}

/** Milliseconds from midnight in UTC, or NaN. A time with no zone is in UTC, so that every device reads the same. */
function timeOf(parts: Record<string, string | undefined>): number {
  const number = (name: string): number => Number(parts[name] ?? 0);
  const [hour, minute, second] = [number('hour'), number('minute'), number('second')];
  if (hour > (parts.half ? 12 : 23) || minute > 59 || second > 59) return NaN;
  const hours = parts.half ? (hour % 12) + (parts.half === 'p' ? 12 : 0) : hour;
  const offset = (parts.sign === '-' ? -1 : 1) * (number('zoneHours') * 60 + number('zoneMinutes'));
  const minutes = hours * 60 + minute - offset - (ZONES[parts.zone ?? ''] ?? 0);
  return (minutes * 60 + second) * 1000 + Number((parts.fraction ?? '').padEnd(3, '0').slice(0, 3));
}

function readDigits(digits: string): DateReading {
  // Unix time in seconds or milliseconds, from 2001 to 2030. As a TiddlyWiki date it would lie before 1900.
  if (/^1[0-8]\d{8}(\d{3})?$/.test(digits)) return { date: toTiddlyDate(new Date(Number(digits.padEnd(13, '0')))) };
  return /^\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])/.test(digits) ? { date: digits } : UNREADABLE;
}

export function readDate(value: string): DateReading {
  // TiddlyWiki's own spelling, and what it writes for a date that it has lost.
  if (/^(\d{14,}|-\d{8,}|(NaN)*)$/.test(value)) return { date: value };
  if (value.length > LONGEST) return UNREADABLE;
  const text = plain(value)
    .replace(/\s+/g, ' ')
    .trim()
    .replace(
      /^(\d{4})(\d\d)(\d\d)[t -](\d\d):?(\d\d):?(\d\d)?/,
      (_all, ...[y, m, d, h, min, s = '00']: string[]) => `${y}-${m}-${d} ${h}:${min}:${s}`,
    );
  if (/^\d+$/.test(text)) return readDigits(text);
  const time = TIME.exec(text);
  const [day, other] = new Set(daysOf(text.replace(TIME, ' ')));
  const since = timeOf(time?.groups ?? {});
  if (day === undefined || Number.isNaN(since)) return UNREADABLE;
  return other === undefined ? { date: toTiddlyDate(new Date(day + since)) } : AMBIGUOUS;
}

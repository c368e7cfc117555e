// The little that the merge knows of language: which words change what the words around them mean.

const NEGATION =
  /(?<!\p{L})(?:not?|never|none|nothing|cannot|without|\p{L}+n['’]t|ne|pas|jamais|nicht|kein\p{L}*|nie|niet|geen|non|não|nunca|не|нет|안|못)(?!\p{L})|[不没沒别別未无無않없]|ません|ない|なかった/giu;
const MONTH_LANGUAGES = ['en', 'de', 'es', 'fr', 'it', 'nl', 'pl', 'pt', 'ru'];

export const negationsIn = (text: string): number => text.match(NEGATION)?.length ?? 0;

let months: Set<string> | undefined;

export function isMonth(word: string): boolean {
  months ??= new Set(
    MONTH_LANGUAGES.flatMap((language) =>
      (['long', 'short'] as const).flatMap((month) => {
        const format = new Intl.DateTimeFormat(language, { day: 'numeric', month, timeZone: 'UTC' });
        const partsOf = (index: number): Intl.DateTimeFormatPart[] => format.formatToParts(Date.UTC(2000, index));
        const names = Array.from({ length: 12 }, (_, index) => partsOf(index).find(({ type }) => type === 'month'));
        return names.map((name) => name?.value.toLowerCase().replace('.', '') ?? '');
      }),
    ),
  );
  return months.has(word.toLowerCase());
}

/** More would accept too many slips as words of another language. */
const MOST_DICTIONARIES = 3;

/** One of the available dictionaries for each wanted language: its region's, or else the language's usual one. */
export function dictionariesFor(wanted: string[], available: string[]): string[] {
  const chosen = new Map<string, string>();
  for (const tag of wanted) {
    const [language = '', region = ''] = tag.split(/[-_.]/);
    if (!/^[a-z]{2,3}$/.test(language) || chosen.has(language)) continue;
    const usual = `${language}-${new Intl.Locale(language).maximize().region}`;
    const dictionary = [`${language}-${region}`, usual, language].find((name) => available.includes(name));
    if (dictionary) chosen.set(language, dictionary);
  }
  return [...chosen.values()].slice(0, MOST_DICTIONARIES);
}

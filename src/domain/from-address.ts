/** Undoes percent-encoding. A text that is not validly encoded stays as it is. */
export function fromAddress(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The same for each run of escapes, so that a stray `%`, as in a link that was typed by hand, stands for itself. */
export const fromTypedAddress = (text: string): string => text.replace(/(?:%[0-9a-f]{2})+/gi, fromAddress);

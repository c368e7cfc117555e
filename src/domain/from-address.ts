/** Undoes percent-encoding. A text that is not validly encoded stays as it is. */
export function fromAddress(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Whether the system may be handed this address. Other schemes can start programs, so a note's link may not use them. */
export const isSafeExternalUrl = (url: string): boolean =>
  ['http:', 'https:', 'mailto:'].includes(URL.parse(url)?.protocol ?? '');

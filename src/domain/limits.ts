const MEGABYTE = 1024 * 1024;

/** The largest file loaded or saved as a note; the same as stock TiddlyWiki's. */
export const NOTE_LIMIT = { bytes: 100 * MEGABYTE, label: '100 MB' };
export const ATTACHMENT_LIMIT = { bytes: 4096 * MEGABYTE, label: '4 GB' };
/** A dropped binary file of this size or more becomes an attachment instead of a note's text. */
export const ATTACHMENT_THRESHOLD = MEGABYTE;
/** One message holds a note and the version it was based on, each perhaps in base64. */
export const MESSAGE_LIMIT = 3 * NOTE_LIMIT.bytes;
export const TRASH_DAYS = 30;
export const QUERY_LIMIT = 1000;

/** How long the trash keeps a note. */
export const TRASH_MS = TRASH_DAYS * 24 * 60 * 60 * 1000;

/** The most characters that the stored copy of a story, with its styles, may have. */
export const LARGEST_STORY = 1_500_000;

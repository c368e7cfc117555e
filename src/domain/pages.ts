/** The app's own pages, which a window can show in the place of a workspace. */
export const PAGES: readonly string[] = [];

export const isPage = (place: string): boolean => PAGES.includes(place);

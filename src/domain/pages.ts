export const AGENT_PAGE = 'agent';

/** The app's own pages, which a window can show in the place of a workspace. */
export const PAGES: readonly string[] = [AGENT_PAGE];

export const isPage = (place: string): boolean => PAGES.includes(place);

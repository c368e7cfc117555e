import manifest from '../../package.json' with { type: 'json' };

export const VERSION = manifest.version;

/** Named by `rockpool.releasesFeed` in package.json. */
export const RELEASES_FEED = (manifest as { rockpool?: { releasesFeed?: string } }).rockpool?.releasesFeed;

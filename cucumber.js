/** Which scenarios each place can run. docs/contributing.md explains the tags. */
const TAGS = {
  browser: 'not @desktop',
  privateDesktop: 'not @browser',
  ownDesktop: 'not @browser and not @desktop and not @system',
};

const isDesktop = Boolean(process.env.ROCKPOOL_APP || process.env.ROCKPOOL_ELECTRON);
const place = !isDesktop ? 'browser' : process.platform === 'linux' ? 'privateDesktop' : 'ownDesktop';

const settings = {
  import: ['features/**/*.ts'],
  format: ['progress'],
  // On one desktop, apps would take each other's focus and global shortcuts.
  parallel: place === 'ownDesktop' ? 0 : 2,
  tags: TAGS[place],
};

export default settings;
/** Keeps the browser host honest while the rest runs on Electron. */
export const short = { ...settings, tags: '@browser or @both' };

/** This list replaces Playwright's own, so it repeats what Playwright depends on and what would use the network. */
const DISABLED_FEATURES = [
  'AimEnabled',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsFirstBalancedModeAutoEnable',
  'HttpsUpgrades',
  'LensOverlay',
  'MediaRouter',
  'NetworkTimeServiceQuerying',
  'OptimizationHints',
  'PaintHolding',
  'PreconnectToSearch',
  'ThirdPartyStoragePartitioning',
  // The address bar's own pages, which every new window would load although nobody sees them.
  'InitialWebUI',
  'PreloadTopChromeWebUI',
  'WebUIOmniboxAimPopup',
  'WebUIOmniboxPopup',
  'WebUIReloadButton',
];

/** For a Chromium that does nothing but show the pages that it is given. */
export const QUIET_CHROMIUM = [
  ...['background-networking', 'component-update', 'sync', 'quic'].map((name) => `--disable-${name}`),
  `--disable-features=${DISABLED_FEATURES.join()}`,
  '--no-first-run',
];

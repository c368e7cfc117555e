import type { ViewFeature } from '../view-feature.ts';

export const feature: ViewFeature = {
  // An HTML note's frame still runs no script, but a link in it may ask for a new window.
  shadows: () => [{ title: '$:/config/HtmlParser/SandboxTokens', text: 'allow-popups allow-popups-to-escape-sandbox' }],
};

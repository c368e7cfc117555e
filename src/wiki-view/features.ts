import type { ViewFeature } from './view-feature.ts';

export const FEATURES = Object.values(
  import.meta.glob<ViewFeature>('./features/*.ts', { eager: true, import: 'feature' }),
);

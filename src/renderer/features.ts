import type { CommandId } from '../domain/commands.ts';
import type { WindowFeature } from './feature-types.ts';

/** A folder of the renderer is a feature if it has a feature.ts. */
const FEATURES = Object.values(import.meta.glob<WindowFeature>('./*/feature.ts', { eager: true, import: 'feature' }));

type ListKey = 'pages' | 'statusItems' | 'railMarks' | 'banners' | 'addTabs' | 'appSections' | 'workspaceSections';

export const fromFeatures = <Key extends ListKey>(key: Key): NonNullable<WindowFeature[Key]>[number][] =>
  FEATURES.flatMap((feature): NonNullable<WindowFeature[Key]>[number][] => feature[key] ?? []);

export const featureFor = <Key extends 'commands' | 'workspaceDialogs' | 'dialogs'>(
  key: Key,
  command: CommandId,
): NonNullable<WindowFeature[Key]>[CommandId] | undefined =>
  FEATURES.find((feature) => feature[key]?.[command])?.[key]?.[command] as NonNullable<WindowFeature[Key]>[CommandId];

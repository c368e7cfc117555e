/** The folders of src/plugins/. Each is built into dist/plugins/NAME.json and loaded into every wiki. */
export const BUILT_IN_PLUGINS = ['anchors', 'markdown', 'markup'] as const;
export type BuiltInPlugin = (typeof BUILT_IN_PLUGINS)[number];

export const pluginTitle = (name: BuiltInPlugin): string => `$:/plugins/rockpool/${name}`;

export const isBuiltInPlugin = (title: string): boolean =>
  title.startsWith('$:/plugins/rockpool/') && BUILT_IN_PLUGINS.some((name) => pluginTitle(name) === title);

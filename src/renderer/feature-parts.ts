// What each feature.ts is put together with.
import { lazy, type ComponentType } from 'react';
import type { CommandContext } from './feature-types.ts';

/** `lazy` for a component that is not its module's default export. */
export const lazyPart = <Module, Props>(
  load: () => Promise<Module>,
  pick: (module: Module) => ComponentType<Props>,
): ComponentType<Props> => lazy(async () => ({ default: pick(await load()) }));

/** A command that does nothing without a workspace. */
export const onWorkspace =
  (run: (services: CommandContext['services'], workspaceId: string) => Promise<void>) =>
  ({ services, workspaceId }: CommandContext): unknown =>
    workspaceId !== undefined && run(services, workspaceId);

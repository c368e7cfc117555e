import app from '../../localization/en/app.json' with { type: 'json' };
import commands from '../../localization/en/commands.json' with { type: 'json' };
import errors from '../../localization/en/errors.json' with { type: 'json' };
import health from '../../localization/en/health.json' with { type: 'json' };
import preferences from '../../localization/en/preferences.json' with { type: 'json' };
import starter from '../../localization/en/starter.json' with { type: 'json' };
import workspaces from '../../localization/en/workspaces.json' with { type: 'json' };

/** The source of every key: the name of its file, and then its path in that file. */
export const english = { app, commands, errors, health, preferences, starter, workspaces };

declare module 'i18next' {
  interface CustomTypeOptions {
    resources: { translation: typeof english };
  }
}

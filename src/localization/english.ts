import app from '../../localization/en/app.json' with { type: 'json' };
import errors from '../../localization/en/errors.json' with { type: 'json' };
import starter from '../../localization/en/starter.json' with { type: 'json' };

/** The source of every key: the name of its file, and then its path in that file. */
export const english = { app, errors, starter };

declare module 'i18next' {
  interface CustomTypeOptions {
    resources: { translation: typeof english };
  }
}

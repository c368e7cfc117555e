import agent from '../../localization/en/agent.json' with { type: 'json' };
import agentErrors from '../../localization/en/agent-errors.json' with { type: 'json' };
import app from '../../localization/en/app.json' with { type: 'json' };
import commands from '../../localization/en/commands.json' with { type: 'json' };
import damageErrors from '../../localization/en/damage-errors.json' with { type: 'json' };
import errors from '../../localization/en/errors.json' with { type: 'json' };
import git from '../../localization/en/git.json' with { type: 'json' };
import gitErrors from '../../localization/en/git-errors.json' with { type: 'json' };
import health from '../../localization/en/health.json' with { type: 'json' };
import linkErrors from '../../localization/en/link-errors.json' with { type: 'json' };
import markup from '../../localization/en/markup.json' with { type: 'json' };
import preferences from '../../localization/en/preferences.json' with { type: 'json' };
import starter from '../../localization/en/starter.json' with { type: 'json' };
import transfer from '../../localization/en/transfer.json' with { type: 'json' };
import transferErrors from '../../localization/en/transfer-errors.json' with { type: 'json' };
import workspaces from '../../localization/en/workspaces.json' with { type: 'json' };

/** The source of every key: the name of its file, and then its path in that file. */
export const english = {
  agent,
  'agent-errors': agentErrors,
  app,
  commands,
  'damage-errors': damageErrors,
  errors,
  git,
  'git-errors': gitErrors,
  health,
  'link-errors': linkErrors,
  markup,
  preferences,
  starter,
  transfer,
  'transfer-errors': transferErrors,
  workspaces,
};

declare module 'i18next' {
  interface CustomTypeOptions {
    resources: { translation: typeof english };
  }
}

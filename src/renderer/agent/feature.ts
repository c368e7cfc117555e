import AgentIcon from '@mui/icons-material/AutoAwesomeOutlined';
import { lazy } from 'react';
import { AGENT_PAGE } from '../../domain/pages.ts';
import { lazyPart } from '../feature-parts.ts';
import type { WindowFeature } from '../feature-types.ts';
import { changePage, prepareQuestion } from './page-state.ts';

const models = (): Promise<typeof import('./settings/model-rows.tsx')> => import('./settings/model-rows.tsx');
const tools = (): Promise<typeof import('./settings/tool-rows.tsx')> => import('./settings/tool-rows.tsx');

export const feature: WindowFeature = {
  pages: [{ id: AGENT_PAGE, label: 'agent.title', Icon: AgentIcon, Page: lazy(() => import('./agent-page.tsx')) }],
  commands: {
    showAgent: ({ show, argument }) => {
      if (argument) changePage({ selected: argument });
      show(AGENT_PAGE);
    },
    askAgent: ({ show, workspaceId, argument }) => {
      prepareQuestion(workspaceId, argument);
      show(AGENT_PAGE);
    },
  },
  appSections: [
    {
      id: 'models',
      title: 'agent.models.title',
      rows: [
        {
          label: 'agent.providers.title',
          hint: 'agent.providers.hint',
          words: ['agent.providers.key'],
          isWide: true,
          Control: lazyPart(models, (module) => module.Providers),
        },
        { label: 'agent.models.default', Control: lazyPart(models, (module) => module.DefaultModel) },
        {
          label: 'agent.models.embedding',
          hint: 'agent.models.embeddingHint',
          isWide: true,
          Control: lazyPart(models, (module) => module.EmbeddingModel),
        },
        {
          label: 'agent.retry.title',
          hint: 'agent.retry.hint',
          words: ['agent.retry.timeoutSeconds'],
          isWide: true,
          Control: lazyPart(models, (module) => module.Retry),
        },
      ],
    },
    {
      id: 'agents',
      title: 'agent.definitions.section',
      rows: [
        { label: 'agent.definitions.title', isWide: true, Control: lazy(() => import('./settings/definitions.tsx')) },
        {
          label: 'agent.rules.title',
          hint: 'agent.rules.hint',
          isWide: true,
          Control: lazyPart(tools, (module) => module.Rules),
        },
        { label: 'agent.mcp.title', isWide: true, Control: lazy(() => import('./settings/mcp-servers.tsx')) },
        {
          label: 'agent.rules.hosts',
          hint: 'agent.rules.hostsHint',
          Control: lazyPart(tools, (module) => module.PrivateHosts),
        },
      ],
    },
  ],
  workspaceSections: [
    {
      id: 'agent',
      title: 'agent.title',
      rows: [
        {
          label: 'agent.rules.subWikis',
          hint: 'agent.rules.subWikisHint',
          Control: lazyPart(tools, (module) => module.SubWikiAccess),
        },
        {
          label: 'agent.offer.title',
          hint: 'agent.offer.hint',
          isWide: true,
          Control: lazy(() => import('./settings/mcp-setup.tsx')),
        },
      ],
    },
  ],
};

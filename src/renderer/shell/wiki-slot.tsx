import Box from '@mui/material/Box';
import GlobalStyles from '@mui/material/GlobalStyles';
import { useEffect, useRef, useState, type ReactNode } from 'react';
import type { Bounds, ViewPlacement } from '../../contracts/windows.ts';
import { useApp } from '../app-context.ts';
import { useCall } from '../hooks.ts';
import { useKeysWait } from '../ready-for-keys.ts';
import { useIsCovered } from './use-is-covered.ts';

export interface SlotView {
  workspaceId: string;
  generation: number;
  name: string;
}

interface SlotProps {
  views: SlotView[];
  shown: string | null;
}

/** Everything but taking the app's page somewhere else. */
const SANDBOX =
  'allow-scripts allow-same-origin allow-forms allow-modals allow-downloads allow-popups allow-popups-to-escape-sandbox';

function WikiFrame({ view, isShown }: { view: SlotView; isShown: boolean }): ReactNode {
  const { services, info, preferences } = useApp();
  const url = useCall(services.window.viewUrl, view.workspaceId).value;
  if (url === undefined) return null;
  const size = { position: 'absolute', inset: 0, width: '100%', height: '100%', border: 0 } as const;
  return (
    <iframe
      src={url}
      name={info.id}
      title={view.name}
      sandbox={SANDBOX}
      allow="clipboard-write; fullscreen"
      inert={!isShown}
      style={{ ...size, zoom: preferences.zoom, visibility: isShown ? 'visible' : 'hidden' }}
    />
  );
}

/** While this page is raised over a view, the view shows through it. */
const HOLE = <GlobalStyles styles={{ 'html body': { backgroundColor: 'transparent' } }} />;

/** Tells Electron where to lay the views, and when this page must lie over them. */
function NativeViews({ views, shown }: SlotProps): ReactNode {
  const { services, preferences, attempt } = useApp();
  const element = useRef<HTMLDivElement>(null);
  const [bounds, setBounds] = useState<Bounds>();
  const isCovered = useIsCovered();
  useEffect(() => {
    const measure = (): void => {
      const { x = 0, y = 0, width = 0, height = 0 } = element.current?.getBoundingClientRect() ?? {};
      setBounds({ x: Math.round(x), y: Math.round(y), width: Math.round(width), height: Math.round(height) });
    };
    // Until it is placed, the first view may cover this whole page, and observers tell a hidden page nothing.
    measure();
    const observer = new ResizeObserver(measure);
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  useKeysWait('page', bounds === undefined);
  const placement = bounds && JSON.stringify({ views, shown, isCovered, bounds, zoom: preferences.zoom });
  useEffect(() => {
    if (placement) attempt(services.window.placeViews(JSON.parse(placement) as ViewPlacement));
  }, [services, attempt, placement]);
  return (
    <Box ref={element} sx={{ position: 'absolute', inset: 0, pointerEvents: 'none' }}>
      {shown !== null && HOLE}
    </Box>
  );
}

/** Fills its parent with the wiki views. All of them stay loaded, so that switching is instant. */
export function WikiSlot({ views, shown }: SlotProps): ReactNode {
  if (useApp().info.host === 'desktop') return <NativeViews views={views} shown={shown} />;
  return views.map((view) => (
    <WikiFrame key={`${view.workspaceId} ${view.generation}`} view={view} isShown={view.workspaceId === shown} />
  ));
}

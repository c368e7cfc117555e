import Box from '@mui/material/Box';
import { useEffect, useRef, useState, useSyncExternalStore, type ReactNode } from 'react';
import type { Bounds, ViewPlacement } from '../../contracts/windows.ts';
import { useApp } from '../app-context.ts';
import { useCall } from '../hooks.ts';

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

function watchBody(onChange: () => void): () => void {
  const observer = new MutationObserver(onChange);
  observer.observe(document.body, { childList: true });
  return () => observer.disconnect();
}

/** Tells Electron where to lay the views. They would cover a dialog or a menu, so they are hidden while one is open. */
function NativeViews({ views, shown }: SlotProps): ReactNode {
  const { services, preferences, attempt } = useApp();
  const element = useRef<HTMLDivElement>(null);
  const [bounds, setBounds] = useState<Bounds>();
  const isCovered = useSyncExternalStore(watchBody, () => document.querySelector('body > .MuiModal-root') !== null);
  useEffect(() => {
    const observer = new ResizeObserver(([entry]) => {
      const { x = 0, y = 0, width = 0, height = 0 } = entry?.target.getBoundingClientRect() ?? {};
      setBounds({ x: Math.round(x), y: Math.round(y), width: Math.round(width), height: Math.round(height) });
    });
    if (element.current) observer.observe(element.current);
    return () => observer.disconnect();
  }, []);
  const placement =
    bounds && JSON.stringify({ views, shown: isCovered ? null : shown, bounds, zoom: preferences.zoom });
  useEffect(() => {
    if (placement) attempt(services.window.placeViews(JSON.parse(placement) as ViewPlacement));
  }, [services, attempt, placement]);
  return <Box ref={element} sx={{ position: 'absolute', inset: 0, pointerEvents: 'none' }} />;
}

/** Fills its parent with the wiki views. All of them stay loaded, so that switching is instant. */
export function WikiSlot({ views, shown }: SlotProps): ReactNode {
  if (useApp().info.host === 'desktop') return <NativeViews views={views} shown={shown} />;
  return views.map((view) => (
    <WikiFrame key={`${view.workspaceId} ${view.generation}`} view={view} isShown={view.workspaceId === shown} />
  ));
}

/** There is one window of each kind, except `extra`, of which each workspace can have one. */
export const WINDOW_KINDS = ['main', 'extra', 'mini', 'capture', 'preferences'] as const;
export type WindowKind = (typeof WINDOW_KINDS)[number];

export const WINDOW_SIZES: Record<WindowKind, { width: number; height: number }> = {
  main: { width: 1280, height: 820 },
  extra: { width: 1100, height: 780 },
  mini: { width: 420, height: 640 },
  capture: { width: 520, height: 240 },
  preferences: { width: 900, height: 680 },
};

export const ZOOM_STEPS = [0.5, 0.67, 0.8, 0.9, 1, 1.1, 1.25, 1.5, 1.75, 2];

export interface WindowRequest {
  kind: WindowKind;
  /** For an `extra` window. */
  workspaceId?: string;
}

/** Names a window uniquely, and is the query of its page. */
export const windowQuery = ({ kind, workspaceId }: WindowRequest): string =>
  `kind=${kind}${workspaceId === undefined ? '' : `&workspace=${workspaceId}`}`;

import { MakerDeb } from '@electron-forge/maker-deb';
import { MakerDMG } from '@electron-forge/maker-dmg';
import { MakerSquirrel } from '@electron-forge/maker-squirrel';
import { MakerZIP } from '@electron-forge/maker-zip';
import { FusesPlugin } from '@electron-forge/plugin-fuses';
import type { ForgeConfig } from '@electron-forge/shared-types';
import { FuseV1Options, FuseVersion } from '@electron/fuses';

/** What goes into a package, besides the runtime dependencies. Electron has a Node of its own. */
const SHIPPED = /^$|^\/(dist|package\.json|LICENSE)($|\/)|^\/node_modules($|\/(?!(node|\.bin)($|\/)))/;

/** Forge packages dist/ as the one Vite build left it, so what ships is what was tested. */
const config: ForgeConfig = {
  packagerConfig: {
    executableName: 'rockpool',
    appCategoryType: 'public.app-category.productivity',
    protocols: [{ name: 'Rockpool', schemes: ['rockpool', 'tidgi'] }],
    asar: { unpack: '**/*.node' },
    ignore: (path) => !SHIPPED.test(path),
  },
  // Both addons use Node-API, so they run in Electron as they are.
  rebuildConfig: { onlyModules: [] },
  makers: [
    new MakerZIP(),
    new MakerDMG(),
    new MakerSquirrel({ authors: 'Rockpool' }),
    new MakerDeb({ options: { categories: ['Office'], mimeType: ['x-scheme-handler/rockpool'] } }),
  ],
  plugins: [
    new FusesPlugin({
      version: FuseVersion.V1,
      [FuseV1Options.EnableCookieEncryption]: true,
      [FuseV1Options.EnableNodeOptionsEnvironmentVariable]: false,
      [FuseV1Options.EnableNodeCliInspectArguments]: false,
      [FuseV1Options.EnableEmbeddedAsarIntegrityValidation]: true,
      [FuseV1Options.OnlyLoadAppFromAsar]: true,
      [FuseV1Options.GrantFileProtocolExtraPrivileges]: false,
    }),
  ],
};

export default config;

# Forge's packager needs a flat node_modules.
nodeLinker: hoisted
# Scripts run on the `node` package's Node. Judged by an older one on PATH, the deb's maker would be left out.
nodeVersion: 24.21.0
allowBuilds:
  node: true
  nsfw: true
  electron-winstaller: true
  fs-xattr: true
  macos-alias: true
  dugite: false

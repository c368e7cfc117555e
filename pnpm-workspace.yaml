# Forge's packager needs a flat node_modules.
nodeLinker: hoisted
allowBuilds:
  node: true
  nsfw: true
  electron-winstaller: true
  fs-xattr: true
  macos-alias: true
  dugite: false

# Forge's packager needs a flat node_modules.
nodeLinker: hoisted
allowBuilds:
  node: true
  nsfw: true
  dugite: false

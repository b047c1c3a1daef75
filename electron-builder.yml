# `npm run stage` must have run first. See docs/installing.md.
appId: org.thalweg.app
productName: Thalweg
directories:
  output: release/installers
  buildResources: resources
files:
  - package.json
  - out/main/**
  - out/preload/**
  # The package's dependencies are the engine's, and would be packed a second time.
  - "!node_modules/**"
# The engine stays outside the archive, since a stock Node has to read it.
extraResources:
  - from: release/engine
    to: engine
  # The first entry leaves out a folder of this name.
  - from: release/engine/node_modules
    to: engine/node_modules
npmRebuild: false
electronFuses:
  runAsNode: false
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  enableEmbeddedAsarIntegrityValidation: true
  onlyLoadAppFromAsar: true
  grantFileProtocolExtraPrivileges: false
  # Changing the fuses breaks the signature without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true
fileAssociations:
  - ext: thalweg
    name: Thalweg project
    mimeType: application/x-thalweg
    role: Editor
win:
  target: nsis
nsis:
  # It installs for the one user, file association included, and so needs no administrator.
  oneClick: true
  perMachine: false
  license: LICENSE
mac:
  target: dmg
  category: public.app-category.education
linux:
  target: AppImage
  category: Science
publish: null

name: Installers

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      # This Node is also the one that the installers carry.
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: npm run bundle
      - name: Require Electron's binary, without which its tests would only skip
        run: test -f node_modules/electron/path.txt
      - name: Let Electron's sandbox start, which Ubuntu 24.04 forbids by default
        if: runner.os == 'Linux'
        run: sudo sysctl -w kernel.apparmor_restrict_unprivileged_userns=0
      - name: Unit tests
        run: npx vitest run tests/unit
      - name: End-to-end tests in Electron
        run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum' || '' }} npx playwright test --project electron
      - run: npm run stage
      - run: npx --yes electron-builder@26 --publish never
      - name: Start the packaged application
        run: ${{ runner.os == 'Linux' && 'xvfb-run --auto-servernum' || '' }} npx tsx tests/packaging/start.ts
      - uses: actions/upload-artifact@v4
        with:
          name: thalweg-${{ runner.os }}
          path: |
            release/installers/*.exe
            release/installers/*.dmg
            release/installers/*.AppImage

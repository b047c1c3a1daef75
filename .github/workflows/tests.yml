name: Tests

on:
  push:
    branches: ["**"]
  pull_request:

permissions:
  contents: read

concurrency:
  group: tests-${{ github.ref }}
  cancel-in-progress: true

jobs:
  test:
    runs-on: ubuntu-24.04
    # Set-up installs Debian's packages, as root.
    container:
      image: node:22-bookworm
      options: --init --shm-size 2g
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - name: Install what Electron's tests need
        run: apt-get update && apt-get install -y xvfb xauth libgtk-3-0 libnss3 libasound2 libgbm1
      - run: xvfb-run --auto-servernum .ci/run

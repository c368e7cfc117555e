name: Test

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  checkout:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
      - if: runner.os == 'Linux'
        run: |
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0 # Lets Chromium's sandbox start.
          .ci/run
      - if: runner.os != 'Linux'
        run: npm test
      - if: runner.os == 'Linux'
        run: node scripts/check-install.js
      - if: runner.os == 'Linux'
        run: node_modules/.bin/node scripts/check-packages.ts
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: checkout-${{ matrix.os }}
          path: test-results

  desktop-app:
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: out/Rockpool-linux-x64/rockpool
          - os: macos-latest
            app: out/Rockpool-darwin-arm64/Rockpool.app/Contents/MacOS/rockpool
          - os: windows-latest
            app: out/Rockpool-win32-x64/rockpool.exe
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 20
          cache: npm
      - run: npm run package
        env:
          ROCKPOOL_INSPECTABLE: '1'
      - name: Provide a desktop, and let Chromium's sandbox start
        if: runner.os == 'Linux'
        run: |
          .ci/provide-electron
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: npm run scenarios
        env:
          ROCKPOOL_APP: ${{ github.workspace }}/${{ matrix.app }}
      - if: failure()
        uses: actions/upload-artifact@v7
        with:
          name: desktop-app-${{ matrix.os }}
          path: test-results

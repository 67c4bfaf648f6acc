name: Test and package

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@1.95.0
        with:
          components: clippy, rustfmt
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/cache@v4
        with:
          path: ~/.cache/actlang
          key: test-${{ hashFiles('Cargo.lock', 'scripts/*') }}
      # The scripts install system packages only as root.
      - run: sudo apt-get update && sudo apt-get install -y swi-prolog-nox z3 cvc5
      - run: .ci/run

  package:
    needs: test
    strategy:
      matrix:
        system: [ubuntu-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: dtolnay/rust-toolchain@1.95.0
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: Swatinem/rust-cache@v2
      - run: scripts/package && scripts/package-vscode
      - uses: actions/upload-artifact@v4
        with:
          name: actlang-${{ matrix.system }}
          path: |
            target/dist/*.tar.gz
            vscode-extension/build/actlang.vsix

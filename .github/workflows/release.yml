# For a tag such as v0.3.0: builds the paclet, the command and the wheels for all five systems, tries
# them on each, and attaches them to the release with their checksums.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v4
      - name: Check that the tag names the version
        run: grep --line-regexp --fixed-strings "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - uses: mamba-org/setup-micromamba@v2
      - name: Install MinGW
        run: sudo apt-get update && sudo apt-get install --yes gcc-mingw-w64-x86-64-win32
      - name: Build
        run: |
          cargo paclet --all-systems --out dist
          cargo wheels --out dist
      - name: Inspect the binaries
        run: |
          python3 -m venv venv
          venv/bin/pip install --no-deps --constraint tests/systems/requirements.txt \
            --constraint tests/wolfram/requirements.txt lief wolframclient
          PYTHONPATH=tests/wolfram venv/bin/python tests/systems/binaries.py dist
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: dist

  try:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm, windows-2025, macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    env:
      PYTHONPATH: tests/wolfram
      INVAR_TEST_WSTP_LIBRARY: ${{ github.workspace }}/wstp.dll
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v4
        with:
          name: dist
          path: dist
      - name: Run the library and the command
        run: |
          python -m pip install --no-deps --constraint tests/wolfram/requirements.txt wolframclient
          gcc -O2 -shared -fPIC -o wstp.dll tests/wolfram/wstp.c
          python tests/systems/probe.py dist
      - name: Install and run the wheel
        run: |
          python -m pip install --no-index --find-links dist --only-binary :all: riemann-invar
          python tests/systems/wheel_probe.py
          invar simplify 'g[a,-a]'
      - name: Build this system's own paclet, as a user with Rust would
        run: cargo paclet --profile dev

  publish:
    needs: try
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
      - name: Attach the archives and their checksums
        run: |
          sha256sum -- *.paclet *.zip *.whl *.tar.gz > SHA256SUMS
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" --clobber -- *.paclet *.zip *.whl *.tar.gz SHA256SUMS

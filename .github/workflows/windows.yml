name: Windows

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  setup-program:
    name: Build the setup program, and try it
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: choco install nsis --yes --no-progress
      - name: Build
        run: python installer/build.py | Tee-Object -Append $env:GITHUB_STEP_SUMMARY
      - name: Check that Python and the Visual C++ runtime carry their makers' signatures
        run: |
          $files = Get-ChildItem build/windows/FreshRoute/freshroute-runtime/* -Include python*.exe, python*.dll, *140*.dll
          $unsigned = $files | Get-AuthenticodeSignature | Where-Object Status -ne Valid
          if (-not $files -or $unsigned) { $unsigned; exit 1 }
      - name: Self-test the bundle
        run: build/windows/FreshRoute/freshroute.exe self-test --out build/self-test
      - name: Install, run the main job, upgrade and uninstall
        run: python tests/installer/try_setup.py (Get-Item dist/*-setup.exe).FullName
      - uses: actions/upload-artifact@v4
        with:
          name: setup-program
          path: dist/*-setup.exe
          compression-level: 0
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: self-test
          path: build/self-test

  from-source:
    name: The README's commands on Python ${{ matrix.python }}
    runs-on: windows-latest
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: ${{ matrix.python }}
      - run: python installer/start.py self-test
      - run: python installer/run_tests.py
        env:
          QT_QPA_FONTDIR: C:\Windows\Fonts # Qt's offscreen platform finds no fonts by itself there

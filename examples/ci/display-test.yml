# Copy to .github/workflows/, and commit the archive from oledemu's `make dist` as tools/oledemu-1.1.0.tar.gz.
name: Display test

on: [push, pull_request]

permissions:
  contents: read

jobs:
  display:
    runs-on: ubuntu-24.04
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4

      - name: Install oledemu
        run: |
          tar -xzf tools/oledemu-1.1.0.tar.gz -C "$RUNNER_TEMP"
          cd "$RUNNER_TEMP/oledemu-1.1.0"
          scripts/install-packages build
          make -j"$(nproc)" install PREFIX="$RUNNER_TEMP/oledemu"
          echo "$RUNNER_TEMP/oledemu/bin" >>"$GITHUB_PATH"
          echo "PKG_CONFIG_PATH=$RUNNER_TEMP/oledemu/lib/pkgconfig" >>"$GITHUB_ENV"

      - name: Test the display
        run: make test

      # `oledemu view` opens a recording in the debugger.
      - name: Keep the differences and the recordings
        if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: display-failures
          path: |
            **/*.diff.*
            **/*.oled

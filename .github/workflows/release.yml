# For a tag such as v0.2.0: the wheel, and an archive of the program alone. The logic is in
# ci/release.sh.
name: release
on:
  push:
    tags: ["v*"]
  workflow_dispatch:
permissions:
  contents: read
jobs:
  build:
    strategy:
      matrix:
        include:
          - {runner: ubuntu-latest, arch: x86_64}
          - {runner: ubuntu-24.04-arm, arch: aarch64}
    runs-on: ${{ matrix.runner }}
    # An old C library, so that the program also runs on the systems of most clusters.
    container: quay.io/pypa/manylinux_2_28_${{ matrix.arch }}
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: dtolnay/rust-toolchain@stable
      - name: Prepare the container
        run: |
          git config --global --add safe.directory '*' # the runner's user owns the checkout
          echo /opt/python/cp312-cp312/bin >> "$GITHUB_PATH"
      - run: ci/release.sh dist
      - run: ci/python.sh dist/*.whl
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.arch }}
          path: dist
  publish:
    needs: build
    if: github.ref_type == 'tag'
    runs-on: ubuntu-latest
    permissions:
      contents: write # the release
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - name: Check that the tag names the version
        run: ls dist/cutbench-"${GITHUB_REF_NAME#v}"-*.whl
      - run: gh release create "$GITHUB_REF_NAME" dist/* --repo "$GITHUB_REPOSITORY" --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}

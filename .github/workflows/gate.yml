# The logic is in ci/gate.sh and ci/publish.sh, which run on any machine.
name: gate
on:
  pull_request:
  push:
    branches: [main]
permissions:
  contents: read
concurrency:
  group: gate-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}
jobs:
  gate:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    permissions:
      contents: write # the branch `records`
    outputs:
      site: ${{ steps.upload.outcome }}
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the gate needs the merge base, and the site the history
          persist-credentials: ${{ github.event_name == 'push' }}
      - uses: actions/cache@v6
        with:
          path: |
            ~/.cargo/registry
            ~/.cache/cutbench/cargo/target
            target
          key: gate-${{ runner.os }}-${{ hashFiles('Cargo.lock') }}
      - name: Gate the pull request against its base
        if: github.event_name == 'pull_request'
        run: ci/gate.sh --base "origin/$GITHUB_BASE_REF"
      - name: Gate main
        if: github.event_name == 'push'
        run: ci/gate.sh
      # A commit that fails the gate belongs in the history too.
      - name: Record main and build the site
        if: ${{ !cancelled() && github.event_name == 'push' }}
        run: ci/publish.sh origin results/site
      - uses: actions/upload-pages-artifact@v5
        id: upload
        if: ${{ !cancelled() && hashFiles('results/site/index.html') != '' }}
        with:
          path: results/site
  # A job of its own, so that the gate does not depend on Pages being turned on.
  site:
    needs: gate
    if: ${{ !cancelled() && needs.gate.outputs.site == 'success' && github.event.repository.has_pages }}
    runs-on: ubuntu-latest
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/deploy-pages@v5
        id: deploy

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
      - uses: actions/cache/restore@v6
        id: cache
        with:
          path: |
            ~/.cargo/registry
            ~/.cache/cutbench
            target
          key: gate-${{ runner.os }}-${{ github.sha }}
          restore-keys: gate-${{ runner.os }}-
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
      # Pull requests can use only the caches of main, and are timed against its newest commit.
      - name: Build main as the base of pull requests
        id: base
        if: ${{ !cancelled() && github.event_name == 'push' }}
        run: |
          rm -rf ~/.cache/cutbench/commits
          target/release/cutbench backfill 'HEAD^!' dense --sample 1 --variant mbv --results "$RUNNER_TEMP/base"
      - uses: actions/cache/save@v6
        if: ${{ !cancelled() && steps.base.outcome == 'success' }}
        with:
          path: |
            ~/.cargo/registry
            ~/.cache/cutbench
            target
          key: ${{ steps.cache.outputs.cache-primary-key }}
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

# Add a step for whatever your solver's build needs.
name: cutbench
on: [pull_request, push]
permissions:
  contents: read
env:
  # These stand here because a pull request from a fork gets no repository variables.
  # Another release of cutbench may count differently, so change them together with
  # `cutbench accept cutbench.yaml`.
  CUTBENCH_GIT: "@ADDRESS@"
  CUTBENCH_PIN: "@PIN@"
jobs:
  gate:
    # A pull request can use a cache of the default branch, but none of another pull request.
    if: github.event_name == 'pull_request' || github.ref_name == github.event.repository.default_branch
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the gate needs the merge base
          submodules: recursive
          persist-credentials: false
      - uses: actions/cache/restore@v6
        id: installed
        with:
          path: ~/.cargo/bin/cutbench
          key: cutbench-${{ runner.os }}-${{ runner.arch }}-${{ env.CUTBENCH_PIN }}
      - if: steps.installed.outputs.cache-hit != 'true'
        run: >-
          cargo install --locked --git "${CUTBENCH_GIT:?fill it in at the top of this workflow}"
          "${CUTBENCH_PIN:?fill it in at the top of this workflow}" cutbench
      # Before the gate, so that a run that fails still leaves the cache.
      - if: steps.installed.outputs.cache-hit != 'true'
        uses: actions/cache/save@v6
        with:
          path: ~/.cargo/bin/cutbench
          key: ${{ steps.installed.outputs.cache-primary-key }}
      - run: >-
          cutbench check cutbench.yaml ${GITHUB_BASE_REF:+--base "origin/$GITHUB_BASE_REF"}
          --save "markdown=$GITHUB_STEP_SUMMARY"

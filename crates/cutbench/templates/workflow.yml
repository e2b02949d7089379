# Add a step for whatever your solver's build needs.
name: cutbench
on: pull_request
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
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0 # the gate needs the merge base
          submodules: recursive
          persist-credentials: false
      - uses: actions/cache@v6
        id: installed
        with:
          path: ~/.cargo/bin/cutbench
          key: cutbench-${{ runner.os }}-${{ runner.arch }}-${{ env.CUTBENCH_PIN }}
      - if: steps.installed.outputs.cache-hit != 'true'
        run: cargo install --locked --git "${CUTBENCH_GIT:?fill it in at the top of this workflow}" "$CUTBENCH_PIN" cutbench
      - run: cutbench check cutbench.yaml --base "origin/$GITHUB_BASE_REF" --save "markdown=$GITHUB_STEP_SUMMARY"

name: mine
variants: [mine, mk]
# `work` limits the built-in variants. Outside solvers are held to `time` and `memory`.
limits: {work: 10000000, time: 10s, memory: 2GB}
# The largest random instances on which the gate looks for wrong answers.
fuzz: {items: 30, capacity: 1000000000000}

instances:
  # `cutbench init --refit` tries the solver again, and rewrites the lines from here
  - generate: {family: schwerin-waescher, items: [10, 14], min: 0.2, max: 0.7, count: 5, seed: 1}
  - generate: {family: dense-planted, items: 15, bins: 5, count: 5, seed: 1}
  # to here.
  # - path: instances        # a file or a folder, relative to this file

solvers:
  mine:
    # Runs in this folder with no shell, reads the BPP file {instance}, and prints one JSON object:
    #   {"status": "optimal", "packing": [[60, 40], [50, 30, 20]]}
    # Add "lower_bound", and "nodes" or "work" so that the gate can judge it without a clock.
    command: [python3, example_solver.py, "{instance}"]
    # build: [make]          # runs once for each commit
    # stdin: instance        # if it reads the instance from standard input
    # exit_codes: [10]       # if it ends with another code than 0 when all is well
    # If it prints text, say how to read that:
    # parse: {optimal: 'Status: Optimal', bins: 'Z = (\d+)', bin: '^Bin \d+: (.*)$'}

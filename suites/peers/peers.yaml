name: peers
description: Outside solvers beside ours, on small generated instances
variants: [mtp, arcflow, vpsolver, cpsat, mt, bp]
limits: {work: 10000000000, time: 2s, memory: 4GB}
instances:
  - generate: {family: schwerin-waescher, items: 40, min: [0.15, 0.25], max: 0.7, count: 2}
  - generate: {family: dense-planted, items: 24, bins: 8, count: 2}
  - generate: {family: schwerin-1, count: 2}
# Each adapter starts its clock once Python and its library are loaded; `grace` is room for that.
solvers:
  mtp:
    command: [.venv/bin/python, mtp.py, "{instance}", "{time_limit}"]
    build: [sh, setup.sh]
    times_itself: true
    grace: 10s
  arcflow:
    command: [.venv/bin/python, arcflow.py, "{instance}", "{time_limit}"]
    build: [sh, setup.sh]
    times_itself: true
    grace: 10s
    repeatable: false
  vpsolver:
    command: [.venv/bin/python, vpsolver.py, "{instance}", "{time_limit}"]
    build: [sh, setup.sh]
    times_itself: true
    grace: 10s
    repeatable: false
  cpsat:
    command: [.venv/bin/python, cpsat.py, "{instance}", "{time_limit}"]
    build: [sh, setup.sh]
    times_itself: true
    grace: 10s
    repeatable: false
  # It needs Python 3.12, so it runs only where it is named.
  packingsolver:
    command: [.venv-packingsolver/bin/python, packing_solver.py, "{instance}", "{time_limit}", "{mode}"]
    # This mode has one thread, but may give up early. `mode=Anytime` uses all its time, on one core.
    params: {mode: NotAnytimeSequential}
    build: [sh, setup-packingsolver.sh]
    times_itself: true
    grace: 10s
    repeatable: false

# The history in results/published/. It has a file of its own because to reproduce it is to build
# every commit in it. The runs behind history-time were not interleaved, and shared a busy machine.
results: ../results
out: ../results/published
formats: [csv, svg]
figures:
  - {name: history-work, figure: history.work, records: triplets}
  - {name: history-nodes, figure: history.nodes, records: triplets}
  - {name: history-time, figure: history.time, records: triplets}

# The tables and figures in results/published/. To remake them: cutbench report docs/published.yaml
# To run their cases again: cutbench reproduce docs/published.yaml --data DIR
results: ../results
out: ../results/published
formats: [markdown, csv, svg]
names:
  falkenauer-u: Falkenauer U
  falkenauer-t: Falkenauer T
  scholl-1: Scholl 1
  scholl-2: Scholl 2
  scholl-3: Scholl 3
  waescher: Wäscher
  schwerin-1: Schwerin 1
  schwerin-2: Schwerin 2
  hard28: Hard28
  mtp: MTP
  gi: GI
  ai: AI
  ani: ANI
  sstriples: SSTriples
  ai-201: AI 201
  ai-402: AI 402
  ai-600: AI 600
  ai-801: AI 801
  ai-1002: AI 1002
  ani-201: ANI 201
  ani-402: ANI 402
  ani-600: ANI 600
  ani-801: ANI 801
  ani-1002: ANI 1002
  sstriples-216: SSTriples 216
  sstriples-405: SSTriples 405
  sstriples-648: SSTriples 648

tables:
  - name: headline
    records: &suites
      [schwerin-1, schwerin-2, dense, triplets, grid-quick, hard, grid, dense-hard, sweep]
  - {name: summary, records: *suites}
  - {name: pairs, records: *suites}
  - {name: ffd, records: grid}

  - name: bpplib
    table: sets
    records: [classic, gi, ai, ani, sstriples]
    variants: bp
    published: ../suites/published.csv
    columns: ['solved:bp', 'seconds:bp', 'solved:Record', 'seconds:Record']
    caption: Branch-and-price on BPPLIB

  # The classic sets. Their variants tell the two runs of the suite apart.
  - name: classic
    table: sets
    records: classic
    variants: [mtp, mt, mk, modern, modern-weights, bp]
    published: ../suites/published.csv
    columns: [solved]
    caption: The classic instances in one second
  - name: classic-cuts
    table: sets
    records: classic
    variants: [mt, mk, modern, modern-repack, modern-slack, modern-weights, modern-weights-dff,
               modern-cardinality, modern-reduce, modern+l2+l3]
    columns: [solved]
    caption: What each cut of modern is worth

  - name: ablation-mt
    table: ablation
    variants: mt
    records: &searched [schwerin-1, schwerin-2, dense, triplets, grid-quick]
  - {name: ablation-mk, table: ablation, variants: mk, records: *searched}
  - {name: ablation-classes-mt, table: ablation-classes, variants: mt, records: *searched}
  - {name: ablation-classes-mk, table: ablation-classes, variants: mk, records: *searched}

# These count work or nodes, which repeat on every machine. The site has every figure.
figures:
  - {name: grid-cactus, figure: cactus.work, records: grid}
  - {name: grid-profile, figure: profile.work, records: grid}
  - {name: grid-ffd, figure: ffd, records: grid}
  - {name: grid-heat-mt, figure: heat.mt, records: grid}
  - {name: grid-heat-mk, figure: heat.mk, records: grid}
  - {name: grid-pruning, figure: pruning.modern, records: grid}
  - {name: grid-scatter, figure: scatter.mt.mk, records: grid-quick}
  - {name: grid-ablation-mt, figure: ablation.mt, records: grid-quick}
  - {name: grid-ablation-mk, figure: ablation.mk, records: grid-quick}
  - {name: dense-cactus, figure: cactus.work, records: dense}
  - {name: triplets-cactus, figure: cactus.work, records: triplets}
  - {name: hard-cactus, figure: cactus.work, records: hard}

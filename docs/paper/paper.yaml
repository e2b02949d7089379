# The tables, figures and numbers of paper.tex. In this folder:
#
#   cutbench run schwerin-1 schwerin-2 triplets dense --variant mbv,mt,mk,modern
#   cutbench ablate triplets --variant mk
#   cutbench report paper.yaml && pdflatex paper && pdflatex paper

names:
  mbv: Plain
  mt: MT
  mk: MK
  modern: Modern
  schwerin-1: Schwerin 1
  schwerin-2: Schwerin 2
  triplets: Triplets
  dense: Dense

tables:
  - name: results
    table: sets
    records: [schwerin-1, schwerin-2, triplets, dense]
    variants: [mbv, mt, mk, modern]
    caption: Instances solved and mean time on four generated sets
    wide: true

  - name: survey
    table: sets
    records: [schwerin-1, schwerin-2]
    variants: [mt, modern]
    published: ../../suites/published.csv
    columns: [solved]
    caption: Schwerin and Wäscher's instances, beside published results

  - name: cuts
    table: ablation
    records: triplets
    variants: mk
    caption: What each cut of MK is worth on the triplets
    wide: true

figures:
  - name: cactus
    figure: cactus.work
    records: dense
    variants: [mbv, mt, mk, modern]
    caption: Dense instances solved within a given amount of work

  - name: scatter
    records: triplets
    variants: [mt, mk]
    latex_caption: The work of \textsc{mk} against that of \textsc{mt} on the triplets.

macros:
  Instances: {table: results, row: {set: Total}, column: instances}
  SolvedByPlain: {table: results, row: {set: Total}, column: "solved:mbv"}
  SolvedByModern: {table: results, row: {set: Total}, column: "solved:modern"}
  SecondsOfModern: {table: results, row: {set: Total}, column: "seconds:modern", decimals: 4}

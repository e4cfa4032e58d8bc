title: "spacy_srparse"
description: >
  Rebuilds the bundled English models, and trains and scores the parsers on public treebanks. The corpora are
  fetched at pinned commits; `spacy project run WORKFLOW . --vars.source FOLDER` takes them from a folder.

vars:
  source: ""
  threads: 2
  # Tiger and NeGra need licences: give the path of your copy, in export format or TIGER-XML.
  tiger: "assets/tiger.xml"
  tiger_split: "spmrl"  # or hall-nivre
  negra: "assets/negra.export"
  pud: "--lang xx --training.max_epochs 13 --training.eval_frequency 4"
  version: "0.1.0"
  english_tagger: >-
    --initialize.components.sr_tagger.clusters en
    --initialize.components.sr_tagger.extra_data corpus/english/ewt-tags.mrg

directories: ["assets", "corpus", "training", "metrics", "packages"]

workflows:
  english:
    - fetch-english
    - prepare-english
    - train-teachers
    - teach
    - train-english
    - train-accurate
    - bundle-english
    - evaluate-english
    - package-english
  english-discontinuous: [fetch-english, prepare-english, prepare-traces, train-traces, bundle-traces, evaluate-traces]
  english-dependency: [fetch-english, prepare-english, train-ewt, bundle-ewt, evaluate-ewt]
  craft: [fetch-english, prepare-english, train-craft, evaluate-craft]
  neural: [fetch-english, prepare-english, prepare-alpino, compare-craft, compare-alpino, compare-ewt]
  hpsg: [fetch-english, prepare-english, prepare-hpsg, train-hpsg, bundle-hpsg, evaluate-hpsg]
  hpsg-craft: [fetch-english, prepare-hpsg, train-hpsg-craft, evaluate-hpsg-craft]
  alpino: [prepare-alpino, train-alpino]
  tiger: [prepare-tiger, train-tiger]
  negra: [prepare-negra, train-negra]
  cdt: [compare-cdt]
  pud: [prepare-pud, compare-pud]

commands:
  - name: fetch-english
    help: "Get CRAFT, MASC, GUM and EWT. What is already there is left alone."
    script:
      - "python scripts/fetch.py craft masc masc-tagged gum ewt --into assets '--source=${vars.source}'"

  - name: prepare-english
    help: "Write the benchmarks' splits, and the bundled model's mix of training trees."
    script:
      - "python scripts/prepare_english.py assets corpus"
      - "python scripts/quotations.py corpus/english/quotations.mrg corpus/english/masc.mrg corpus/english/gum.mrg"
      - >-
        python scripts/mix.py corpus/english/train.mrg corpus/english/masc.mrg:1 corpus/english/gum.mrg:1
        data/questions.mrg:2 corpus/english/quotations.mrg:1 corpus/english/craft.mrg:0.25
    deps: [data/questions.mrg, scripts/prepare_english.py]
    outputs: [corpus/english/train.mrg, corpus/general/dev.mrg, corpus/craft/train.mrg]

  - name: train-teachers
    help: "Train a perceptron and two networks, which err differently. Needs the `clusters` extra."
    script:
      - >-
        python -m spacy_srparse train constituency corpus/english/train.mrg corpus/general/dev.mrg
        --output training/teacher-linear --threads ${vars.threads} ${vars.english_tagger}
        --initialize.components.sr_constituency.jackknife_folds 5
        --initialize.components.sr_constituency.training.max_features 350000
        --initialize.components.sr_constituency.training.dropout 0.2
        --initialize.components.sr_constituency.training.margin 12 --training.max_epochs 18
      - >-
        python -m spacy_srparse train constituency corpus/english/train.mrg corpus/general/dev.mrg --neural
        --output training/teacher-mixed --threads ${vars.threads} ${vars.english_tagger}
        --initialize.components.sr_constituency.clusters en --training.max_steps 4000
      - >-
        python -m spacy_srparse train constituency corpus/general/train.mrg corpus/general/dev.mrg --neural
        --output training/teacher-general --threads ${vars.threads} --initialize.components.sr_tagger.clusters en
        --initialize.components.sr_constituency.clusters en --training.max_steps 1500
    deps: [corpus/english/train.mrg]
    outputs: [training/teacher-linear, training/teacher-mixed, training/teacher-general]

  - name: teach
    help: "Have the teachers label EWT's training sentences and MASC's other texts, and mix those with the treebanks."
    script:
      - >-
        python scripts/teach.py ewt assets corpus/english/taught-ewt.mrg
        training/teacher-mixed training/teacher-general training/teacher-linear
      - >-
        python scripts/teach.py masc assets corpus/english/taught-masc.mrg
        training/teacher-mixed training/teacher-general training/teacher-linear
      - "python scripts/restyle.py corpus/english/taught-ewt.mrg corpus/english/restyled-ewt.mrg"
      - "python scripts/restyle.py corpus/english/taught-masc.mrg corpus/english/restyled-masc.mrg"
      - >-
        python scripts/mix.py corpus/english/all.mrg corpus/english/masc.mrg:2 corpus/english/gum.mrg:2
        data/questions.mrg:3 corpus/english/quotations.mrg:1 corpus/english/craft.mrg:0.3
        corpus/english/restyled-ewt.mrg:1 corpus/english/restyled-masc.mrg:1
    deps: [training/teacher-linear, training/teacher-mixed, training/teacher-general, scripts/teach.py]
    outputs: [corpus/english/all.mrg]

  - name: train-english
    help: "Train the tagger and the fast constituency parser."
    script:
      - >-
        python -m spacy_srparse train constituency corpus/english/all.mrg corpus/general/dev.mrg
        --output training/english --threads ${vars.threads} ${vars.english_tagger}
        --initialize.components.sr_constituency.jackknife_folds 3
        --initialize.components.sr_constituency.training.max_features 500000
        --initialize.components.sr_constituency.training.dropout 0.15
        --initialize.components.sr_constituency.training.margin 12
        --initialize.components.sr_constituency.training.cutoff 32
        --initialize.components.sr_constituency.training.local_rate 0.05
        --training.max_epochs 11 --training.eval_frequency 2
    deps: [corpus/english/all.mrg, configs/constituency.cfg]
    outputs: [training/english]

  - name: train-accurate
    help: "Train the neural constituency parser. Its tagger comes out the same."
    script:
      - >-
        python -m spacy_srparse train constituency corpus/english/all.mrg corpus/general/dev.mrg --neural
        --output training/accurate --threads ${vars.threads} ${vars.english_tagger}
        --initialize.components.sr_constituency.jackknife_folds 3 --initialize.components.sr_constituency.clusters en
        --training.dropout 0.2 --training.eval_frequency 1000
    deps: [corpus/english/all.mrg, configs/constituency-neural.cfg]
    outputs: [training/accurate]

  - name: bundle-english
    help: "Make them the package's bundled weights."
    script:
      - "python scripts/bundle.py training/english en sr_tagger sr_constituency"
      - "python scripts/bundle.py training/accurate en_accurate sr_constituency"

  - name: evaluate-english
    help: "Score the bundled models, with their own tags, on the general and the CRAFT test sets."
    script:
      - "python benchmarks/accuracy.py corpus/general/test.mrg corpus/craft/test.mrg"

  - name: package-english
    help: "Make the trained pipeline a package of its own, for pip."
    script:
      - "python -m spacy package training/english packages --name srparse --version ${vars.version} --force"

  - name: train-craft
    help: "Train the constituency parser on CRAFT with gold tags, and the default settings."
    script:
      - >-
        python -m spacy_srparse train constituency corpus/craft/train.mrg corpus/craft/dev.mrg
        --output training/craft --gold-tags --threads ${vars.threads}
    deps: [corpus/craft/train.mrg, configs/constituency.cfg]
    outputs: [training/craft]

  - name: evaluate-craft
    help: "Score it on CRAFT's test set."
    script:
      - >-
        python -m spacy_srparse parse corpus/craft/test.mrg --model training/craft --gold-tags
        --output metrics/craft.mrg
      - "python -m spacy_srparse evaluate corpus/craft/test.mrg metrics/craft.mrg"

  - name: compare-craft
    help: "Train a perceptron and a network on CRAFT, and score them with predicted tags."
    script:
      - >-
        python benchmarks/scorers.py constituency corpus/craft/train.mrg corpus/craft/dev.mrg corpus/craft/test.mrg
        '--network=--components.sr_constituency.model.lstm_depth 3 --components.sr_constituency.beam_width 8
        --training.optimizer.learn_rate.initial_rate 0.004 --training.eval_frequency 2000'

  - name: compare-alpino
    script:
      - >-
        python benchmarks/scorers.py discontinuous corpus/alpino/train.export corpus/alpino/dev.export
        corpus/alpino/test.export --lang nl '--network=--training.max_steps 3000 --training.dropout 0.3'

  - name: compare-ewt
    script:
      - >-
        python benchmarks/scorers.py dependency assets/ewt/en_ewt-ud-train.conllu assets/ewt/en_ewt-ud-dev.conllu
        assets/ewt/en_ewt-ud-test.conllu --initialize.components.sr_tagger.clusters en
        --initialize.components.sr_dependency.clusters en '--network=--training.max_steps 5000 --training.dropout 0.3'

  - name: prepare-hpsg
    help: "Write the treebanks with their traces, and the bundled HPSG model's mix of training trees."
    script:
      - "python scripts/prepare_hpsg.py assets corpus/hpsg"
      - "python scripts/gaps.py corpus/hpsg/gaps.mrg corpus/hpsg/masc.mrg corpus/hpsg/gum.mrg"
      - >-
        python scripts/mix.py corpus/hpsg/train.mrg corpus/hpsg/masc.mrg:1 corpus/hpsg/gum.mrg:1
        data/questions.mrg:2 corpus/hpsg/gaps.mrg:1 corpus/hpsg/craft.mrg:0.2
    deps: [data/questions.mrg, scripts/prepare_hpsg.py, scripts/gaps.py]
    outputs: [corpus/hpsg/train.mrg, corpus/hpsg/craft-train.mrg]

  - name: train-hpsg
    help: "Train the HPSG parser on jackknifed tags. Needs the `hpsg` and `clusters` extras."
    script:
      - >-
        python -m spacy_srparse train hpsg corpus/hpsg/train.mrg corpus/hpsg/masc-dev.mrg
        --output training/hpsg --threads ${vars.threads}
        --initialize.components.sr_tagger.clusters en
        --initialize.components.sr_tagger.extra_data corpus/english/ewt-tags.mrg
        --initialize.components.sr_hpsg.clusters en --initialize.components.sr_hpsg.jackknife_folds 4
        --initialize.components.sr_hpsg.training.max_features 250000
    deps: [corpus/hpsg/train.mrg, configs/hpsg.cfg]
    outputs: [training/hpsg]

  - name: bundle-hpsg
    help: "Make it the package's bundled HPSG model."
    script:
      - "python scripts/bundle.py training/hpsg en sr_hpsg"

  - name: evaluate-hpsg
    help: "Score the bundled HPSG model on everyday sentences, from raw text."
    script:
      - "python benchmarks/hpsg_arguments.py data/everyday-test.txt"

  - name: train-hpsg-craft
    help: "Train the HPSG parser on CRAFT with gold tags. Needs the `hpsg` extra."
    script:
      - >-
        python -m spacy_srparse train hpsg corpus/hpsg/craft-train.mrg corpus/hpsg/craft-dev.mrg
        --output training/hpsg-craft --gold-tags --threads ${vars.threads}
    deps: [corpus/hpsg/craft-train.mrg, configs/hpsg.cfg]
    outputs: [training/hpsg-craft]

  - name: evaluate-hpsg-craft
    help: "Compare its searches on CRAFT's test set."
    script:
      - "python benchmarks/hpsg.py training/hpsg-craft corpus/hpsg/craft-test.mrg --train corpus/hpsg/craft-train.mrg"

  - name: prepare-traces
    help: "Turn the traces of MASC and CRAFT into crossing branches."
    script:
      - "python scripts/prepare_discontinuous.py english assets corpus/traces"
      - >-
        python scripts/mix.py corpus/traces/train.discbracket corpus/traces/masc-train.discbracket:1
        corpus/traces/questions.discbracket:2 corpus/traces/craft-train.discbracket:0.25
      - "python scripts/mix.py corpus/traces/tags.mrg corpus/english/gum.mrg:1 corpus/english/ewt-tags.mrg:1"
    deps: [data/questions.mrg, scripts/prepare_discontinuous.py]
    outputs: [corpus/traces/train.discbracket]

  - name: train-traces
    help: "Train the English discontinuous parser. Its tagger sees what the bundled one saw, and errs alike."
    script:
      - >-
        python -m spacy_srparse train discontinuous corpus/traces/train.discbracket corpus/traces/masc-dev.discbracket
        --output training/traces --threads ${vars.threads} --training.max_epochs 16
        --components.sr_discontinuous.beam_width 4
        --initialize.components.sr_tagger.clusters en
        --initialize.components.sr_tagger.extra_data corpus/traces/tags.mrg
        --initialize.components.sr_discontinuous.jackknife_folds 4
        --initialize.components.sr_discontinuous.training.dropout 0.2
        --initialize.components.sr_discontinuous.training.max_features 300000
    deps: [corpus/traces/train.discbracket, configs/discontinuous.cfg]
    outputs: [training/traces]

  - name: bundle-traces
    script:
      - "python scripts/bundle.py training/traces en sr_discontinuous --cutoff 60"

  - name: evaluate-traces
    help: "Score the bundled discontinuous parser, behind the bundled tagger, on MASC's test documents."
    script:
      - >-
        python -m spacy_srparse parse corpus/traces/masc-test.discbracket --parser discontinuous
        --output metrics/traces-masc.discbracket
      - "python -m spacy_srparse evaluate corpus/traces/masc-test.discbracket metrics/traces-masc.discbracket"

  - name: train-ewt
    help: "Train the English dependency parser. Its tagger sees what the bundled one saw, and errs alike."
    script:
      - >-
        python -m spacy_srparse train dependency assets/ewt/en_ewt-ud-train.conllu assets/ewt/en_ewt-ud-dev.conllu
        --output training/ewt --threads ${vars.threads}
        --initialize.components.sr_tagger.clusters en
        --initialize.components.sr_tagger.extra_data corpus/english/train.mrg
        --initialize.components.sr_dependency.clusters en
        --initialize.components.sr_dependency.jackknife_folds 4
        --initialize.components.sr_dependency.templates dependency-clusters
        --initialize.components.sr_dependency.training.margin 15
        --initialize.components.sr_dependency.training.dropout 0.25
        --initialize.components.sr_dependency.training.minibatch 8
        --training.max_epochs 17 --training.eval_frequency 4
    deps: [corpus/english/train.mrg, configs/dependency.cfg]
    outputs: [training/ewt]

  - name: bundle-ewt
    script:
      - "python scripts/bundle.py training/ewt en sr_dependency --cutoff 30"

  - name: evaluate-ewt
    help: "Score the bundled dependency parser, behind the bundled tagger, on EWT's test set."
    script:
      - "python -m spacy_srparse parse assets/ewt/en_ewt-ud-test.conllu --parser dependency --output metrics/ewt.conllu"
      - "python -m spacy_srparse evaluate assets/ewt/en_ewt-ud-test.conllu metrics/ewt.conllu"

  - name: compare-cdt
    help: "English dependencies with and without their Danish originals, which people have aligned."
    script:
      - "python scripts/fetch.py cdt --into assets '--source=${vars.source}'"
      - "python scripts/prepare_cdt.py assets corpus"
      - "python benchmarks/bilingual.py corpus/cdt"

  - name: prepare-pud
    help: "Align English and Chinese PUD with eflomal (the `align` extra), and write five folds of each."
    script:
      - "python scripts/fetch.py pud --into assets '--source=${vars.source}'"
      - "python scripts/prepare_pud.py assets/pud corpus/pud"

  - name: compare-pud
    help: "Cross-validate with and without the translations, each language as the parsed side."
    script:
      - "python benchmarks/bilingual.py corpus/pud/en ${vars.pud}"
      - "python benchmarks/bilingual.py corpus/pud/zh ${vars.pud}"
      - "python benchmarks/bilingual.py corpus/pud/en --templates dependency-bilingual-paper ${vars.pud}"
      - "python benchmarks/bilingual.py corpus/pud/zh --templates dependency-bilingual-paper ${vars.pud}"

  - name: prepare-alpino
    script:
      - "python scripts/fetch.py alpino --into assets '--source=${vars.source}'"
      - "python scripts/prepare_discontinuous.py alpino assets/alpino/Treebank corpus/alpino"

  - name: train-alpino
    help: "Train the discontinuous parser with gold tags, and score it on the test set."
    script:
      - >-
        python -m spacy_srparse train discontinuous corpus/alpino/train.export corpus/alpino/dev.export
        --output training/alpino --lang nl --gold-tags --threads ${vars.threads}
      - >-
        python -m spacy_srparse parse corpus/alpino/test.export --model training/alpino --gold-tags
        --output metrics/alpino.discbracket
      - "python -m spacy_srparse evaluate corpus/alpino/test.export metrics/alpino.discbracket"

  - name: prepare-tiger
    script:
      - "python scripts/prepare_discontinuous.py tiger-${vars.tiger_split} '${vars.tiger}' corpus/tiger"

  - name: train-tiger
    help: "Train the discontinuous parser with gold tags, and score it on the test set."
    script:
      - >-
        python -m spacy_srparse train discontinuous corpus/tiger/train.export corpus/tiger/dev.export
        --output training/tiger --lang de --gold-tags --threads ${vars.threads}
      - >-
        python -m spacy_srparse parse corpus/tiger/test.export --model training/tiger --gold-tags
        --output metrics/tiger.discbracket
      - "python -m spacy_srparse evaluate corpus/tiger/test.export metrics/tiger.discbracket"

  - name: prepare-negra
    script:
      - "python scripts/prepare_discontinuous.py negra '${vars.negra}' corpus/negra"

  - name: train-negra
    help: "Train the discontinuous parser with gold tags, and score it on the test set."
    script:
      - >-
        python -m spacy_srparse train discontinuous corpus/negra/train.export corpus/negra/dev.export
        --output training/negra --lang de --gold-tags --threads ${vars.threads}
      - >-
        python -m spacy_srparse parse corpus/negra/test.export --model training/negra --gold-tags
        --output metrics/negra.discbracket
      - "python -m spacy_srparse evaluate corpus/negra/test.export metrics/negra.discbracket"

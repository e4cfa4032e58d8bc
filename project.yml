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
  # Any folder of .txt files, with a paragraph or a sentence a line. The model card lists those that we used.
  text: "assets/text"
  taught_words: 2400000

directories: ["assets", "corpus", "training", "metrics"]

workflows:
  english:
    - fetch-english
    - prepare-english
    - prepare-translations
    - train-teacher
    - teach
    - train-students
    - finish-english
    - train-reranker
    - bundle-english
    - evaluate-english
  sentences: [fetch-english, train-sentencizer, evaluate-sentencizer]
  domain: [fetch-english, prepare-english, adapt-to-craft]
  craft: [fetch-english, prepare-english, train-craft, evaluate-craft]
  neural: [fetch-english, prepare-english, prepare-alpino, compare-craft, compare-alpino, compare-ewt]
  hpsg: [fetch-english, prepare-english, prepare-hpsg, mix-hpsg, train-hpsg, bundle-hpsg, evaluate-hpsg]
  hpsg-craft: [fetch-english, prepare-hpsg, train-hpsg-craft, evaluate-hpsg-craft]
  alpino: [prepare-alpino, train-alpino]
  alpino-transformer: [prepare-alpino, train-alpino-transformer]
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
    help: "Write the benchmarks' splits, and the training sentences that share no text with any dev or test set."
    script:
      - "python scripts/prepare_english.py assets corpus"
      - "python scripts/prepare_discontinuous.py english assets corpus/traces"
    deps: [data/questions.mrg, data/statements.mrg, scripts/prepare_english.py]
    outputs: [corpus/english, corpus/general/dev.mrg, corpus/craft/train.mrg, corpus/traces]

  - name: prepare-translations
    help: "Link NTREX's and CDT's English sentences to their translations. Needs the `transformers` extra."
    script:
      - "python scripts/fetch.py ntrex cdt --into assets '--source=${vars.source}'"
      - "python scripts/prepare_cdt.py assets corpus"
      - "python scripts/prepare_translations.py assets/ntrex/NTREX-128 corpus/cdt/train.conllu corpus/translations.jsonl"
    outputs: [corpus/translations.jsonl]

  - name: train-teacher
    help: "Train en_trf: about an hour of one core. This and the next two go on where they were stopped."
    script:
      - "python scripts/train_teacher.py corpus/english training/en_trf"
    outputs: [training/en_trf/network.msgpack]

  - name: teach
    help: "Have en_trf label the text, and add to each treebank the trees that it lacks."
    script:
      - >-
        python scripts/teach.py training/en_trf/network.msgpack '${vars.text}' corpus/taught
        --words ${vars.taught_words} --processes ${vars.threads}

  - name: train-students
    help: "Train en and en_accurate."
    script:
      - "python scripts/train_student.py en corpus/english corpus/taught '${vars.text}' training/en"
      - "python scripts/train_student.py en_accurate corpus/english corpus/taught '${vars.text}' training/en_accurate"
    outputs: [training/en/network.msgpack, training/en_accurate/network.msgpack]

  - name: finish-english
    help: "Teach all three the very short statements that the treebanks lack."
    script:
      - >-
        python scripts/finish.py training/en/network.msgpack training/en/finished.msgpack
        corpus/english/statements.msgpack corpus/taught --sentences 9000 --rate 0.004
      - >-
        python scripts/finish.py training/en_accurate/network.msgpack training/en_accurate/finished.msgpack
        corpus/english/statements.msgpack corpus/taught --sentences 9000 --rate 0.004
      - >-
        python scripts/finish.py training/en_trf/network.msgpack training/en_trf/finished.msgpack
        corpus/english/statements.msgpack corpus/english/masc.msgpack corpus/english/gum.msgpack
        corpus/english/ewt.msgpack --sentences 900 --share 0.5

  - name: train-reranker
    help: "Train what en and en_accurate use translations with."
    script:
      - "python scripts/train_reranker.py training/en/finished.msgpack corpus/taught training/reranker.msgpack"
    outputs: [training/reranker.msgpack]

  - name: bundle-english
    help: "Make the three the package's bundled weights."
    script:
      - >-
        python scripts/bundle.py training/en/finished.msgpack en --cutoff 0.5 --reranker training/reranker.msgpack
        --functions corpus/english/masc.msgpack corpus/english/questions.msgpack
      - >-
        python scripts/bundle.py training/en_accurate/finished.msgpack en_accurate --cutoff 6 --reranker training/reranker.msgpack
        --functions corpus/english/masc.msgpack corpus/english/questions.msgpack
      - "python scripts/bundle.py training/en_trf/finished.msgpack en_trf"

  - name: evaluate-english
    help: "Score the bundled models, with their own tags, on the test sets."
    script:
      - >-
        python benchmarks/accuracy.py corpus/general/test.mrg corpus/traces/masc-test.discbracket
        assets/ewt/en_ewt-ud-test.conllu

  - name: adapt-to-craft
    help: "Fine-tune en on CRAFT's text as en_trf parses it, without CRAFT's own training trees."
    script:
      - "python benchmarks/adaptation.py corpus/craft/train.mrg corpus/craft/dev.mrg"

  - name: train-sentencizer
    help: "Rebuild the model and the word list of sr_sentencizer."
    script:
      - "python scripts/train_sentencizer.py assets"

  - name: evaluate-sentencizer
    script:
      - "python benchmarks/sentences.py assets"
      - "python benchmarks/raw_text.py assets/ewt/en_ewt-ud-test.conllu"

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
    help: "Write the treebanks with their traces."
    script:
      - "python scripts/prepare_hpsg.py assets corpus/hpsg"
    deps: [scripts/prepare_hpsg.py]
    outputs: [corpus/hpsg/masc.mrg, corpus/hpsg/craft-train.mrg]

  - name: mix-hpsg
    help: "Write the bundled HPSG model's training trees. Most are the teacher's, so run the workflow `english` first."
    script:
      - "python scripts/prepare_hpsg.py assets corpus/hpsg --taught corpus/taught"
      - "python scripts/gaps.py corpus/hpsg/gaps.mrg corpus/hpsg/masc.mrg corpus/hpsg/gum.mrg"
      - >-
        python scripts/mix.py corpus/hpsg/train.mrg corpus/hpsg/masc.mrg:2 corpus/hpsg/gum.mrg:1
        data/questions.mrg:4 corpus/hpsg/gaps.mrg:2 corpus/hpsg/craft.mrg:0.1 corpus/hpsg/taught.mrg:1
    deps: [data/questions.mrg, scripts/prepare_hpsg.py, scripts/gaps.py]
    outputs: [corpus/hpsg/train.mrg]

  - name: train-hpsg
    help: "Train the HPSG parser on the tags of en. Needs the `hpsg` and `clusters` extras."
    script:
      - >-
        python -m spacy_srparse train hpsg corpus/hpsg/train.mrg corpus/hpsg/masc-dev.mrg
        --output training/hpsg --threads ${vars.threads} --training.max_epochs 2
        --components.sr_tagger.pretrained en --training.frozen_components '["sr_tagger"]'
        --initialize.components.sr_hpsg.clusters en
        --initialize.components.sr_hpsg.training.max_features 250000
    deps: [corpus/hpsg/train.mrg, configs/hpsg.cfg]
    outputs: [training/hpsg]

  - name: bundle-hpsg
    help: "Make it the package's bundled HPSG model."
    script:
      - "python scripts/bundle.py training/hpsg en"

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

  - name: compare-cdt
    help: "English dependencies with and without their Danish originals, which people have aligned."
    script:
      - "python scripts/fetch.py cdt --into assets '--source=${vars.source}'"
      - "python scripts/prepare_cdt.py assets corpus"
      - "python benchmarks/bilingual.py corpus/cdt"

  - name: prepare-pud
    help: "Align English and Chinese PUD (the `transformers` extra), and write five folds of each."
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
      - "python scripts/prepare_dependencies.py corpus/alpino/train.export corpus/alpino/dev.export corpus/alpino/test.export"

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

  - name: train-alpino-transformer
    help: "Train the discontinuous parser on a multilingual encoder, and score it on the test set with its own tags."
    script:
      - >-
        python -m spacy_srparse train discontinuous corpus/alpino/train.export corpus/alpino/dev.export --lang nl
        --transformer FacebookAI/xlm-roberta-base --output training/alpino-transformer
        --initialize.components.sr_tagger.transformer.layers 9
        --initialize.components.sr_tagger.transformer.adapted_layers 7
        --training.max_epochs 3 --training.batcher.size 160 --corpora.dev.limit 200
      - >-
        python -m spacy_srparse parse corpus/alpino/test.export --model training/alpino-transformer --function-tags
        --output metrics/alpino-transformer.export
      - "python -m spacy_srparse evaluate corpus/alpino/test.export metrics/alpino-transformer.export"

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

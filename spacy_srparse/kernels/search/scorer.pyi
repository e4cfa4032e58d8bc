class Scorer:
    tag_weight: float

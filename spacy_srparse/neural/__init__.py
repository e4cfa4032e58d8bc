"""The neural scorer: a thinc network under the same search as the perceptron."""

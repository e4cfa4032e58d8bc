"""The beam model that every transition system shares, under the perceptron or a network, and its trainers."""

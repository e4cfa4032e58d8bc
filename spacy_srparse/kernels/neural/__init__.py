"""The network's heavy layers, its scorer and its gradients."""

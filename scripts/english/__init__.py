"""What the scripts that build the bundled English models share."""

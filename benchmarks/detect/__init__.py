"""Whether a classifier can tell covers from text that carries nothing. See docs/paper.md."""

"""The ShiMer paper's experiment, with its two baselines. docs/paper.md describes it."""

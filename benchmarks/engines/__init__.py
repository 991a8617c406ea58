"""The two engines side by side: speed, start, memory and fidelity."""

"""Proofs. Each reads the files that a writer left in a `Job`'s folder, and measures them against the exact geometry."""

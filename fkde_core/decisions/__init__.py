"""From modes to a decision: cut-offs, the groups between them, mixtures, and two samples compared.

This is the mathematics, on the working scale. docs/decisions.md has the methods.
"""

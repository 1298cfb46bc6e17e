"""Controls and text blocks, which know nothing of the state."""

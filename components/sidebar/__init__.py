"""The controls. Each group asks the state for a change, and shows what the state then holds."""

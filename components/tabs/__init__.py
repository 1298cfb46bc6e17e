"""The tabs. Each is built when first shown, and computes nothing while hidden."""

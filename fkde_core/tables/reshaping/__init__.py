"""Tables whose rows are not yet the values: plates, replicates, histograms and percentiles."""

"""A column as arrays: converted to floats, sorted, and searched for ties."""

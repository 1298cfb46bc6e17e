"""A reader for each kind of file. Their libraries load only when such a file is opened."""

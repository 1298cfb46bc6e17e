"""The lessons' pictures, one to a file. Their text is in ``assets/lessons``."""

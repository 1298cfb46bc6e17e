"""Finds the tables in text, and in sheets, which are written out as text first.

encoding → dialect → survey → blocks → layout → delimited → rows
(decode)   (split)   (count)  (cut)    (header)  (bulk)     (tidy)
"""

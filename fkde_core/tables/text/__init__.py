"""Finds the tables in text, and in the outline of a workbook's sheet.

`reading` tries `strict` first, which takes a clean table as it stands. Only where that fails is the
layout guessed:

dialect → survey → blocks → layout → delimited → rows
(split)   (count)  (cut)    (header)  (bulk)     (tidy)
"""

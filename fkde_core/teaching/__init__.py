"""The numbers behind the lessons' pictures."""

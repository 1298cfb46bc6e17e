"""A table and a user's choices give one `Result`, for the page, command and exports alike."""

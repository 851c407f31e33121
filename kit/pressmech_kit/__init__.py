"""What makes a book of the numbers in `pressmech`: figures, pages and commands."""

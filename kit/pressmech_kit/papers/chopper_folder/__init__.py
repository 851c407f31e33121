"""The chopper folder's drawings, live figure, claims and assignment."""

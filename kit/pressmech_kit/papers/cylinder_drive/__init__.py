"""The cylinder drive's drawings, live figure, claims and assignment."""

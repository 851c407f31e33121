"""The knife drive's drawings, live figure, claims and assignment."""

"""The fan delivery's drawings, live figure, claims and assignment."""

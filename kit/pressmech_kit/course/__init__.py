"""Individual assignments."""

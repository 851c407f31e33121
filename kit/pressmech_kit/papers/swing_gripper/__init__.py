"""The swing gripper's drawings, live figure, claims and assignment."""

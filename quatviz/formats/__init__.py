"""Text and files to and from rotations."""

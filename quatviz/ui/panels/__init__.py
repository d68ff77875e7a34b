"""A panel shows the state and sends edits. It knows no other panel."""

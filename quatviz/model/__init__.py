"""The one immutable state, its edits, and undo."""

"""From a scene to pixels or vectors."""

"""From a state to plain data that any renderer can draw."""

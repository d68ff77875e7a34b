"""Opening, writing and presenting lessons."""

"""The mathematics, on numpy arrays. Quaternions are (..., 4), scalar first."""

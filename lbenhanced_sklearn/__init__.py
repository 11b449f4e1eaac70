"""Exact, fast nearest neighbours under Dynamic Time Warping."""

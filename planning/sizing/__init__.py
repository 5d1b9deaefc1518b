"""Step one: an LP sizes plants, and the hourly run verifies them for the design library."""

"""Files and text: graph6, TOML, encodings, durations, and the data that ships with the package."""

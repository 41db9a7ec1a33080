"""A design as plain data: what every kind produces, and all that a writer, a proof or the page may look at."""
